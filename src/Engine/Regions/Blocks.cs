using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DistCrowd.Engine.Regions;

/// <summary>Ranges of the sorted people: in the strip below, the same strip and the strip above.</summary>
[InlineArray(3)]
internal struct NearRanges
{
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

/// <summary>Goes through the blocks in order. The ranges only ever move forward, so finding them costs next to nothing.</summary>
internal ref struct Blocks(ReadOnlySpan<ulong> keys, StripGrid grid, int lanes)
{
    private const int Batch = 16;

    private readonly ReadOnlySpan<ulong> _keys = keys;
    private Block _block;

    public readonly Block Current => _block;

    public readonly Blocks GetEnumerator() => this;

    public bool MoveNext()
    {
        int first = _block.First + _block.Count;
        if (first == _keys.Length)
        {
            return false;
        }

        int strip = StripGrid.Strip(_keys[first]), last = Math.Min(first + lanes, _keys.Length) - 1;
        while (StripGrid.Strip(_keys[last]) != strip)
        {
            last--;
        }

        (_block.First, _block.Count) = (first, last - first + 1);
        for (int i = 0; i < 3; i++)
        {
            ref var range = ref _block.Near[i];
            range.First = Seek(range.First, StripGrid.First(strip + i - 1, StripGrid.Column(_keys[first]) - grid.ReachColumns));
            range.End = Seek(Math.Max(range.First, range.End), StripGrid.First(strip + i - 1, StripGrid.Column(_keys[last]) + grid.ReachColumns + 1));
        }

        return true;
    }

    /// <summary>Counts the lesser keys a batch at a time, as a loop over single keys would end on a branch that cannot be guessed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int Seek(int index, ulong key)
    {
        var sought = Vector256.Create(key);
        while (index + Batch <= _keys.Length)
        {
            var batch = _keys.Slice(index, Batch);
            int lesser = 0;
            for (int i = 0; i < Batch; i += Vector256<ulong>.Count)
            {
                lesser += BitOperations.PopCount(Vector256.LessThan(Vector256.LoadUnsafe(in batch[0], (nuint)i), sought).ExtractMostSignificantBits());
            }

            index += lesser;
            if (lesser < Batch)
            {
                return index;
            }
        }

        while (index < _keys.Length && _keys[index] < key)
        {
            index++;
        }

        return index;
    }
}
