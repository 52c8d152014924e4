using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Regions;
using MessagePack;

namespace DistCrowd.Formats.Storage;

/// <summary>A region's part of a checkpoint.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record StoredRoster(Columns People, Columns Memory)
{
    /// <summary>Of a region's own people, those who are just leaving included.</summary>
    public static StoredRoster Of(People people)
    {
        List<int> kept = [], memories = [];
        for (int i = 0; i < people.All.Length; i++)
        {
            if (people.All[i].IsKept)
            {
                kept.Add(i);
                memories.AddRange(people.Memory(i));
            }
        }

        return new(Columns.Of<Person>(people.All, CollectionsMarshal.AsSpan(kept)), Columns.Of<int>(CollectionsMarshal.AsSpan(memories)));
    }

    public Roster ToRoster() => new(People.ToArray<Person>(), Memory.ToArray<int>());
}
