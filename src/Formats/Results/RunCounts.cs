using System.Runtime.InteropServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Storage;
using MessagePack;

namespace DistCrowd.Formats.Results;

/// <summary>Counts as they are stored: with a checkpoint, and in counts.bin.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record StoredCounts(Columns Statuses, Columns QueueSteps, Columns Doors)
{
    /// <summary>Null if there are none, as in a scenario without smoke or fire. So are the next two.</summary>
    public Columns? Exposures { get; init; }

    public Columns? SquareUses { get; init; }

    public ZoneChange[]? ZoneChanges { get; init; }

    /// <summary>In a checkpoint: those before <see cref="Statuses"/>, which the region packed as they piled up.</summary>
    public Columns[]? EarlierStatuses { get; init; }

    /// <summary>Empties the log.</summary>
    public static StoredCounts Take(CountLog log)
    {
        var stored = new StoredCounts(Drain(log.Statuses), Drain(log.QueueSteps), Drain(log.Doors))
        {
            Exposures = log.Exposures.Count > 0 ? Drain(log.Exposures) : null,
            SquareUses = log.LastUses.Count > 0 ? Columns.Of<SquareUse>(RunCounts.UsesIn(log)) : null,
            ZoneChanges = log.ZoneChanges.Count > 0 ? [.. log.ZoneChanges] : null,
        };
        log.LastUses.Clear();
        log.ZoneChanges.Clear();
        return stored;
    }

    /// <summary>Packs a list's items, and empties it.</summary>
    public static Columns Drain<T>(List<T> items)
        where T : unmanaged
    {
        var columns = Columns.Of<T>(CollectionsMarshal.AsSpan(items));
        items.Clear();
        items.TrimExcess();
        return columns;
    }

    /// <summary>Some regions' counts, end to end.</summary>
    public static CountLog Join(StoredCounts[] parts)
    {
        var log = new CountLog();
        log.Statuses.Capacity = parts.SelectMany(part => part.AllStatuses()).Sum(statuses => statuses.Count);
        Array.ForEach(parts, part => part.AddTo(log));
        return log;
    }

    public void AddTo(CountLog log)
    {
        foreach (var statuses in AllStatuses())
        {
            log.Statuses.AddRange(statuses.ToArray<PersonStatus>());
        }

        log.QueueSteps.AddRange(QueueSteps.ToArray<QueueStep>());
        log.Doors.AddRange(Doors.ToArray<DoorOpening>());
        log.Exposures.AddRange(Exposures?.ToArray<Exposure>() ?? []);
        log.ZoneChanges.AddRange(ZoneChanges ?? []);
        foreach (var (square, tick) in SquareUses?.ToArray<SquareUse>() ?? [])
        {
            log.LastUses[square] = Math.Max(tick, log.LastUses.GetValueOrDefault(square));
        }
    }

    private Columns[] AllStatuses() => [.. EarlierStatuses ?? [], Statuses];
}

/// <summary>All that the regions counted in a run, in an order in which the regions leave no trace.</summary>
/// <param name="Statuses">By person, and each person's in order of time.</param>
/// <param name="QueueSteps">Likewise.</param>
/// <param name="Doors">By door, and each door's in order of time. Each is a change, apart from a door's first.</param>
internal sealed record RunCounts(PersonStatus[] Statuses, QueueStep[] QueueSteps, DoorOpening[] Doors)
{
    /// <summary>By person.</summary>
    public Exposure[] Exposures { get; init; } = [];

    /// <summary>The last use of each square, by square.</summary>
    public SquareUse[] SquareUses { get; init; } = [];

    /// <summary>In order of time, each a change.</summary>
    public ZoneChange[] ZoneChanges { get; init; } = [];

    public static SquareUse[] UsesIn(CountLog log) => [.. log.LastUses.Select(use => new SquareUse(use.Key, use.Value)).OrderBy(use => use.Square)];

    /// <summary>The log holds each region's records in the order in which it made them. The sorts are stable, which keeps that order within a tick.</summary>
    public static RunCounts Of(CountLog log)
    {
        var doors = new List<DoorOpening>();
        foreach (var opening in log.Doors.OrderBy(opening => (opening.Door, opening.Tick)))
        {
            // An event at tick 0 overrules how the door was drawn.
            if (doors is [.., var last] && (last.Door, last.Tick) == (opening.Door, opening.Tick))
            {
                doors.RemoveAt(doors.Count - 1);
            }

            if (doors.Count == 0 || (doors[^1].Door, doors[^1].Share) != (opening.Door, opening.Share))
            {
                doors.Add(opening);
            }
        }

        return new(
            ByPersonAndTick(log.Statuses, status => (status.Person, status.Tick)),
            ByPersonAndTick(log.QueueSteps, step => (step.Person, step.Tick)),
            [.. doors])
        {
            Exposures = [.. log.Exposures.OrderBy(exposure => exposure.Person)],
            SquareUses = UsesIn(log),

            // A region notes the zones again whenever it is set up anew.
            ZoneChanges = [.. log.ZoneChanges.Where((change, i) => !Zone.AreSame(change.Zones, i == 0 ? [] : log.ZoneChanges[i - 1].Zones))],
        };
    }

    /// <summary>Null for a run that DistCrowd 0.1 stepped, in whole or in part. Throws <see cref="BadInputException"/> if the file is damaged.</summary>
    public static RunCounts? Read(ResultsFolder folder)
    {
        string path = folder[ResultsFolder.Counts];
        if (!File.Exists(path))
        {
            return null;
        }

        try
        {
            var stored = Packing.Unseal<StoredCounts>(File.ReadAllBytes(path), "the file");
            return new(stored.Statuses.ToArray<PersonStatus>(), stored.QueueSteps.ToArray<QueueStep>(), stored.Doors.ToArray<DoorOpening>())
            {
                Exposures = stored.Exposures?.ToArray<Exposure>() ?? [],
                SquareUses = stored.SquareUses?.ToArray<SquareUse>() ?? [],
                ZoneChanges = stored.ZoneChanges ?? [],
            };
        }
        catch (InvalidDataException e)
        {
            throw new BadInputException(new(path), $"{e.Message}");
        }
    }

    public void Write(ResultsFolder folder)
    {
        var stored = new StoredCounts(Columns.Of<PersonStatus>(Statuses), Columns.Of<QueueStep>(QueueSteps), Columns.Of<DoorOpening>(Doors))
        {
            Exposures = Columns.Of<Exposure>(Exposures),
            SquareUses = Columns.Of<SquareUse>(SquareUses),
            ZoneChanges = ZoneChanges,
        };
        folder.Write(ResultsFolder.Counts, Packing.Seal(stored));
    }

    /// <summary>It sorts the records' numbers, since a stable sort of the records themselves would copy a large crowd's twice.</summary>
    private static T[] ByPersonAndTick<T>(List<T> records, Func<T, (int Person, int Tick)> keyOf)
    {
        int[] order = [.. Enumerable.Range(0, records.Count).OrderBy(number => Packed(keyOf(records[number])))];
        return Array.ConvertAll(order, number => records[number]);

        static long Packed((int Person, int Tick) key) => ((long)key.Person << 32) + key.Tick;
    }
}
