using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>Those of a region's people who are stepped in this tick, in their order. Their values lie side by side, so that a block's make a vector.</summary>
internal sealed class AwakePeople
{
    private int[] _places = [], _indexes = [], _motivations = [];
    private float[] _backings = [];

    public int Count { get; private set; }

    /// <summary>In the region's order.</summary>
    public ReadOnlySpan<int> Places
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _places.AsSpan(0, Count);
    }

    /// <summary>Empties the list, and makes room for so many.</summary>
    public void Begin(int most)
    {
        if (_places.Length < most + VectorLanes.Most)
        {
            int room = PersonTable.Roomy(most);
            _places = new int[room];
            _indexes = new int[room];
            _motivations = new int[room];
            _backings = new float[room];
        }

        Count = 0;
    }

    /// <summary>Adds a set of those from one place in the order on.</summary>
    /// <param name="people">The set.</param>
    /// <param name="first">The place.</param>
    /// <param name="table">The region's.</param>
    /// <param name="columns">The model's.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ulong people, int first, PersonTable table, HeadwayColumns columns)
    {
        var order = table.Order[first..];
        int[] places = _places, indexes = _indexes, motivations = _motivations;
        float[] backings = _backings;
        var motivationOf = columns.Motivations.In(table);
        var backingOf = columns.Backings.In(table);
        int count = Count;
        foreach (int member in new BitSet(people))
        {
            int index = order[member];
            motivations[count] = motivationOf[index];
            backings[count] = backingOf[index];
            places[count] = first + member;
            indexes[count++] = index;
        }

        // The idle lanes of the last block read and write the table's spare person.
        indexes.AsSpan(count, VectorLanes.Most).Fill(table.All.Length);
        Count = count;
    }

    /// <summary>In the region's table, from one of the list on, and for any idle lanes after the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> IndexesFrom(int first) => _indexes.AsSpan(first, VectorLanes.Most);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T PlacesFrom<T>(int first)
        where T : unmanaged, IWide<T> => WideMath<T>.FromInteger(Lanes<int, T>(_places, first));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T MotivationsFrom<T>(int first)
        where T : unmanaged, IWide<T> => Lanes<int, T>(_motivations, first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T BackingsFrom<T>(int first)
        where T : unmanaged, IWide<T> => Lanes<float, T>(_backings, first);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Lanes<TWord, T>(TWord[] words, int first)
        where TWord : unmanaged
        where T : unmanaged, IWide<T> => MemoryMarshal.Read<T>(MemoryMarshal.AsBytes(words.AsSpan(first, T.Lanes)));
}
