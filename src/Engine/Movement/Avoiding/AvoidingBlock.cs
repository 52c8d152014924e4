using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>What goes into a kernel for the person in each lane. In <see cref="Own"/>, lanes past the block's end repeat its last person.</summary>
internal sealed class WalkerLanes<T>
    where T : unmanaged, IWide<T>
{
    public WidePerson<T> Wishes;
    public WideWalker<T> Own;
}

/// <summary>The people of one block, wherever they lie in the region's table.</summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal readonly ref struct BlockMembers(PersonTable table, int first, int count)
{
    private readonly Span<Person> _people = table.All;
    private readonly ReadOnlySpan<int> _indexes = table.Order.Slice(first, count);

    public int Length => _indexes.Length;

    public ref Person this[int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _people[_indexes[lane]];
    }
}

/// <summary>The people of one block, one to a lane, and their nearest neighbours. Lanes that hold a ghost, or nobody, have none.</summary>
internal readonly ref struct AvoidingBlock<T>(MoveContext context, int first, int count, Walkers walkers, WalkerLanes<T> lanes, NearestNeighbors<T> neighbors)
    where T : unmanaged, IWide<T>
{
    public MoveContext Scene => context;

    /// <summary>The first lane's place in the region's order.</summary>
    public int First => first;

    public int Count => count;

    public BlockMembers Members
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(context.People, first, count);
    }

    public Walkers Walkers => walkers;

    public ref readonly WidePerson<T> Wishes => ref lanes.Wishes;

    public ref readonly WideWalker<T> Own => ref lanes.Own;

    public NearestNeighbors<T> Neighbors => neighbors;
}
