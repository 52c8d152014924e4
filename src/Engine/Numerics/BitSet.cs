using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.Numerics;

/// <summary>
/// Goes through a set of the numbers from 0 to 63. Picking out some of a batch this way needs no branch for each, and no write to a place
/// that depends on the choice, behind which many virtual machines hold up all later reads.
/// </summary>
internal struct BitSet(ulong members)
{
    public const int Size = 64;

    private ulong _left = members;

    public int Current { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(int number, bool isMember) => (ulong)Unsafe.BitCast<bool, byte>(isMember) << number;

    public readonly BitSet GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        if (_left == 0)
        {
            return false;
        }

        (Current, _left) = (BitOperations.TrailingZeroCount(_left), _left & (_left - 1));
        return true;
    }
}
