using DistCrowd.Grains.Storage;
using MessagePack;

namespace DistCrowd.Grains.Catalogue;

/// <summary>A run in the catalogue. <see cref="IsGoing"/> is set before it starts and cleared after it stops, so no running run is without it.</summary>
[MessagePackObject]
internal sealed record Listing([property: Key(0)] string Run, [property: Key(1)] bool IsGoing);

/// <summary>Knows which runs there are, and which of them need a live coordinator. There is one, with the key 0.</summary>
[Alias("catalogue")]
internal interface ICatalogueGrain : IGrainWithIntegerKey
{
    /// <summary>Oldest first.</summary>
    [Alias("list")]
    Task<Packed<Listing[]>> List();

    /// <summary>Adds the run if it is new. Refuses one more than can go at once.</summary>
    [Alias("mark")]
    Task Mark(string run, bool isGoing);

    [Alias("remove")]
    Task Remove(string run);
}

internal sealed class CatalogueGrain(RunStore store) : Grain, ICatalogueGrain
{
    public const int MostGoing = 128;

    public async Task<Packed<Listing[]>> List() => await store.Catalogue().Read() ?? [];

    public Task Mark(string run, bool isGoing) => Change(all =>
        isGoing && all.Count(other => other.IsGoing && other.Run != run) >= MostGoing
            ? throw new RefusedException(Refusal.Busy, $"{MostGoing} runs are going already, which is the limit. Wait for one to end, or pause one.")
            : all.Any(known => known.Run == run) ? [.. all.Select(known => known.Run == run ? new(run, isGoing) : known)] : [.. all, new(run, isGoing)]);

    public Task Remove(string run) => Change(all => [.. all.Where(known => known.Run != run)]);

    private async Task Change(Func<Listing[], Listing[]> change)
    {
        var row = store.Catalogue();
        var before = await row.Read() ?? [];
        if (change(before) is var after && !after.SequenceEqual(before))
        {
            await row.Write(after);
        }
    }
}
