using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.People;

/// <summary>The order of a region's people, as they stood when the tick began.</summary>
internal sealed class SortOrder(StripGrid grid)
{
    /// <summary>While one person is sorted, the one so many places on is fetched.</summary>
    private const int FetchedAhead = 12;

    [ThreadStatic]
    private static Scratch? _scratch;

    private readonly List<int> _newcomers = [];
    private ulong[] _keys = [];
    private int[] _indexes = [];
    private bool[] _isNewcomer = [];
    private int[] _slots = [.. Enumerable.Repeat(int.MaxValue, People.Blocks.Margin)];
    private int _count;

    /// <summary>For each place in the order, its person's index in the table.</summary>
    public ReadOnlySpan<int> Indexes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _indexes.AsSpan(0, _count);
    }

    /// <summary>How many were new at the last sort, or had changed their strip.</summary>
    public int Strays { get; private set; }

    public Blocks Blocks(int lanes) => new(_slots.AsSpan(0, _count + People.Blocks.Margin), grid.Reach, lanes);

    /// <summary>The searches halve their ranges side by side and without a branch, as none could be guessed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public NearRanges Near(Vec point)
    {
        int slot = StripGrid.Slot(grid.Key(point, 0));
        var (first, end) = StripGrid.Around(slot, slot, grid.Reach);
        var slots = _slots;
        NearRanges near = default;
        for (int left = _count + 1; left > 1; left -= left / 2)
        {
            int half = left / 2;
            for (int strip = 0; strip < NearRanges.Strips; strip++)
            {
                int shift = (strip - 1) * StripGrid.SlotsOfStrip;
                ref var range = ref near[strip];
                range.First += half * (slots[range.First + half - 1] < first + shift ? 1 : 0);
                range.End += half * (slots[range.End + half - 1] < end + shift ? 1 : 0);
            }
        }

        return near;
    }

    /// <summary>The index in the table; negative for somebody who is not there.</summary>
    public int Find(Vec position, int id) => _keys.AsSpan(0, _count).BinarySearch(grid.Key(position, id)) is >= 0 and var place ? _indexes[place] : Person.None;

    /// <summary>Notes an index of the table that holds somebody new, for the next sort.</summary>
    public void Add(int index)
    {
        if (index >= _isNewcomer.Length)
        {
            Array.Resize(ref _isNewcomer, 2 * index + 1);
        }

        _isNewcomer[index] = true;
        _newcomers.Add(index);
    }

    /// <summary>Sorts those who are not gone.</summary>
    public void Sort(ReadOnlySpan<Person> people)
    {
        var scratch = _scratch = _scratch?.StrayKeys.Length >= people.Length ? _scratch : new(PersonTable.Roomy(people.Length));
        if (_keys.Length < people.Length)
        {
            int room = PersonTable.Roomy(people.Length);
            _keys = new ulong[room];
            Array.Resize(ref _indexes, room);
            Array.Resize(ref _slots, room + People.Blocks.Margin);
        }

        var (kept, strays) = Insert(people, scratch);
        Strays = SetNewcomersAside(people, scratch, strays);
        scratch.StrayKeys.AsSpan(0, Strays).Sort(scratch.StrayIndexes.AsSpan(0, Strays));
        _count = kept + Strays;
        Merge(scratch.StrayKeys.AsSpan(0, Strays), scratch.StrayIndexes, _keys.AsSpan(0, _count), _indexes);
        TakeSlots(_keys.AsSpan(0, _count), _slots);
    }

    /// <summary>The table has moved everybody to their place in the order.</summary>
    public void NoteMoved()
    {
        var indexes = _indexes.AsSpan(0, _count);
        for (int place = 0; place < indexes.Length; place++)
        {
            indexes[place] = place;
        }
    }

    /// <summary>Most people keep their strip and nearly their place in it, so insertion sorts them in one pass. The others are set aside as strays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int Kept, int Strays) Insert(ReadOnlySpan<Person> people, Scratch scratch)
    {
        var keys = _keys.AsSpan(0, _count);
        var indexes = _indexes.AsSpan(0, _count);
        var isNewcomer = _isNewcomer;
        int kept = 0, strays = 0;
        for (int last = 0; last < indexes.Length; last++)
        {
            int index = indexes[last];
            ref readonly var person = ref people[index];
            Cache.Prefetch(people, indexes[Math.Min(last + FetchedAhead, indexes.Length - 1)]);
            if (person.Presence == Presence.Gone | isNewcomer[index])
            {
                continue;
            }

            ulong key = grid.Key(person.Position, person.Id);
            if (!StripGrid.AreInOneStrip(StripGrid.Slot(key), _slots[last]))
            {
                scratch.StrayKeys[strays] = key;
                scratch.StrayIndexes[strays++] = index;
                continue;
            }

            int place = kept++;
            for (; place > 0 && keys[place - 1] > key; place--)
            {
                keys[place] = keys[place - 1];
                indexes[place] = indexes[place - 1];
            }

            keys[place] = key;
            indexes[place] = index;
        }

        return (kept, strays);
    }

    /// <summary>Gives the number of strays with them. An index may have been given out twice, if its first newcomer has gone already.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SetNewcomersAside(ReadOnlySpan<Person> people, Scratch scratch, int strays)
    {
        foreach (int index in _newcomers)
        {
            if (_isNewcomer[index] && people[index].Presence != Presence.Gone)
            {
                scratch.StrayKeys[strays] = grid.Key(people[index].Position, people[index].Id);
                scratch.StrayIndexes[strays++] = index;
            }

            _isNewcomer[index] = false;
        }

        _newcomers.Clear();
        return strays;
    }

    /// <summary>The kept are at the start of the keys, and there is room after them for the strays.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Merge(ReadOnlySpan<ulong> strayKeys, ReadOnlySpan<int> strayIndexes, Span<ulong> keys, Span<int> indexes)
    {
        indexes = indexes[..keys.Length];
        int to = keys.Length - 1;
        for (int left = strayKeys.Length; left > 0; left--, to--)
        {
            ulong stray = strayKeys[left - 1];
            for (int from = to - left; from >= 0 && keys[from] > stray; from--, to--)
            {
                keys[to] = keys[from];
                indexes[to] = indexes[from];
            }

            keys[to] = stray;
            indexes[to] = strayIndexes[left - 1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TakeSlots(ReadOnlySpan<ulong> keys, Span<int> slots)
    {
        slots.Slice(keys.Length, People.Blocks.Margin).Fill(int.MaxValue);
        slots = slots[..keys.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            slots[i] = StripGrid.Slot(keys[i]);
        }
    }

    /// <summary>A thread has one for all its regions.</summary>
    private sealed class Scratch(int room)
    {
        public ulong[] StrayKeys { get; } = new ulong[room];

        public int[] StrayIndexes { get; } = new int[room];
    }
}
