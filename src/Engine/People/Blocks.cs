using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DistCrowd.Engine.People;

/// <summary>Ranges of the sorted people: in the strip below, the same strip and the strip above.</summary>
[InlineArray(Strips)]
internal struct NearRanges
{
    public const int Strips = 3;

    private (int First, int End) _below;
}

/// <summary>A run of people in one strip, and all who could be within reach of any of them.</summary>
internal struct Block
{
    public int First;
    public int Count;
    public NearRanges Near;

    public readonly int NearCount
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Near[0].End - Near[0].First + Near[1].End - Near[1].First + Near[2].End - Near[2].First;
    }
}

/// <summary>Goes through the blocks in order. Their ranges hardly ever move back, so finding them costs next to nothing.</summary>
/// <param name="slots">Of the sorted people, and then <see cref="Margin"/> times the greatest number.</param>
/// <param name="reach">Metres.</param>
/// <param name="lanes">The most people in a block.</param>
internal ref struct Blocks(ReadOnlySpan<int> slots, float reach, int lanes)
{
    public const int Margin = 16;

    private readonly ReadOnlySpan<int> _slots = slots;
    private Block _block;

    [UnscopedRef]
    public readonly ref readonly Block Current => ref _block;

    public readonly Blocks GetEnumerator() => this;

    public bool MoveNext()
    {
        if (!Advance())
        {
            return false;
        }

        Look(reach);
        return true;
    }

    /// <summary>Goes on to the next block, and leaves its ranges to <see cref="Look"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Advance()
    {
        int first = _block.First += _block.Count;
        if (first == _slots.Length - Margin)
        {
            return false;
        }

        _block.Count = Math.Min(lanes, Lesser(first, StripGrid.StripEnd(_slots[first])));
        return true;
    }

    /// <summary>Makes the block the people from one place to another in one strip, and leaves its ranges to <see cref="Look"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cover(int first, int last)
    {
        _block.First = first;
        _block.Count = last - first + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool AreInOneStrip(int place, int other) => StripGrid.AreInOneStrip(_slots[place], _slots[other]);

    /// <summary>Sets the block's ranges to all who could be within so many metres, or within reach if that is less.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Look(float metres)
    {
        var (first, end) = StripGrid.Around(_slots[_block.First], _slots[_block.First + _block.Count - 1], float.MinNative(metres, reach));
        for (int i = 0, shift = -StripGrid.SlotsOfStrip; i < 3; i++, shift += StripGrid.SlotsOfStrip)
        {
            ref var range = ref _block.Near[i];
            range = (Seek(range.First, first + shift), Seek(range.End, end + shift));
        }
    }

    /// <summary>Counts the lesser slots many at a time, as a loop over single ones would end on a branch that cannot be guessed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Seek(int index, int slot)
    {
        while (index > 0 && _slots[index - 1] >= slot)
        {
            index = Math.Max(0, index - Margin + 1);
        }

        int lesser;
        do
        {
            index += lesser = Lesser(index, slot);
        }
        while (lesser == Margin);
        return index;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Lesser(int index, int slot)
    {
        ref readonly int from = ref _slots.Slice(index, Margin)[0];
        var sought = Vector256.Create(slot);
        return BitOperations.PopCount(Vector256.LessThan(Vector256.LoadUnsafe(in from), sought).ExtractMostSignificantBits())
            + BitOperations.PopCount(Vector256.LessThan(Vector256.LoadUnsafe(in from, 8), sought).ExtractMostSignificantBits());
    }
}
