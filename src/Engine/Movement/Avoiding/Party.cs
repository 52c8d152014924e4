using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Avoiding;

/// <summary>What goes into a kernel for the person in each lane.</summary>
internal sealed class WalkerLanes
{
    public LaneRow Stepped, Height, Radius, Speed, VelocityX, VelocityY, AimX, AimY, Pace, FacingX, FacingY, Lost;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in Person person)
    {
        lane = LaneRow.Index(lane);
        (Stepped[lane], Height[lane], Radius[lane], Speed[lane]) = (1, person.Height, person.Radius, person.Speed);
        (VelocityX[lane], VelocityY[lane], FacingX[lane], FacingY[lane]) = (person.Velocity.X, person.Velocity.Y, person.Heading.X, person.Heading.Y);
        (AimX[lane], AimY[lane], Pace[lane]) = (person.Aim.X, person.Aim.Y, person.Pace);
    }
}

/// <summary>The people of one block, one to a lane, and their nearest neighbours. Lanes that hold a ghost, or nobody, have none.</summary>
internal readonly ref struct Party<T>(Scene scene, int first, int count, Walkers walkers, WalkerLanes lanes, NearestNeighbors<T> neighbors)
    where T : unmanaged, IWide<T>
{
    public Scene Scene => scene;

    /// <summary>The first lane's place in the region's order.</summary>
    public int First => first;

    public Span<Person> Members { get; } = scene.People.All.Slice(first, count);

    public Walkers Walkers => walkers;

    public WalkerLanes Lanes => lanes;

    public NearestNeighbors<T> Neighbors => neighbors;
}
