using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Regions;
using MessagePack;

namespace DistCrowd.Formats.Storage;

/// <summary>A region's part of a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record StoredRoster(Columns People, Columns Memory)
{
    public static StoredRoster Of(Roster roster) => new(Columns.Of<Person>(roster.People), Columns.Of<int>(roster.Memory));

    public Roster ToRoster() => new(People.ToArray<Person>(), Memory.ToArray<int>());
}
