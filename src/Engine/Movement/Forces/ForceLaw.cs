using System.Runtime.InteropServices;
using DistCrowd.Engine.Movement.Avoiding;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Forces;

/// <summary>A neighbour as one person sees them.</summary>
/// <param name="Number">Their place in the region's order.</param>
/// <param name="Away">The direction from them to the person.</param>
/// <param name="Distance">Between the centres; never 0.</param>
/// <param name="Velocity">Theirs.</param>
/// <param name="Facing">Theirs; zero before their first tick.</param>
/// <param name="Radius">Theirs.</param>
/// <param name="Lead">By how much they outrank the person, from -1 to 1.</param>
/// <param name="Wanted">Their preferred velocity of the last tick, where priorities differ.</param>
internal readonly record struct Other(int Number, Vec Away, float Distance, Vec Velocity, Vec Facing, float Radius, float Lead, Vec Wanted)
{
    /// <summary>From them to the person.</summary>
    public Vec Offset => Away * Distance;

    /// <summary>A direction turned a share of the way to that of stepping out of this one's path.</summary>
    public Vec Sidestep(Vec direction, Vec ownVelocity, float share)
    {
        var (across, side) = Wanted.LengthSquared < 1e-8f ? (direction.Left, ownVelocity) : (Wanted.Unit.Left, direction);
        across = across.Dot(side) < 0 ? -across : across;
        double angle = share * Portable.Atan2(direction.Cross(across), direction.Dot(across));
        return direction * (float)Portable.Cos(angle) + direction.Left * (float)Portable.Sin(angle);
    }
}

/// <summary>A model that is worked out for one person at a time.</summary>
internal abstract class ForceLaw(WalkerLimits limits) : IAvoidance
{
    protected float TimeStep => limits.TimeStep;

    protected WalkerLimits Limits => limits;

    public IAvoidanceKernel<T> CreateKernel<T>()
        where T : unmanaged, IWide<T> => new Kernel<T>(this);

    /// <summary>exp(x), kept where forces made of it still fit a float.</summary>
    protected static float Exp(float x) => x < -30 ? 0 : (float)Portable.Exp(Math.Min(x, 20));

    /// <summary>When something at an offset, which changes at a rate, first comes within a distance: 0 if it is, infinity if never.</summary>
    protected static float TimeToContact(Vec offset, Vec rate, float distance)
    {
        float clearance = offset.LengthSquared - distance * distance;
        float closing = -offset.Dot(rate);
        float slack = closing * closing - rate.LengthSquared * clearance;
        if (clearance <= 0)
        {
            return 0;
        }

        bool neverMeets = closing <= 0 || slack < 0;
        return neverMeets ? float.PositiveInfinity : clearance / (closing + MathF.Sqrt(slack));
    }

    /// <summary>The acceleration towards the preferred velocity.</summary>
    protected static Vec Drive(in Person person, double reactionTime) => (person.Aim * person.Pace - person.Velocity) * (float)(1 / reactionTime);

    protected static Vec RandomDirection(Chance chance, in Person person, MoveContext context)
    {
        double angle = 2 * Math.PI * chance.Uniform(person.Id, context.Tick);
        return new((float)Portable.Cos(angle), (float)Portable.Sin(angle));
    }

    /// <summary>The velocity that a person would go over to. Both lists are nearest first, and seen from where the person stands.</summary>
    protected abstract Vec Choose(ref Person person, ReadOnlySpan<Other> others, ReadOnlySpan<Obstacle> walls, MoveContext context);

    private sealed class Kernel<T>(ForceLaw law) : IAvoidanceKernel<T>
        where T : unmanaged, IWide<T>
    {
        private readonly List<Other> _others = [];
        private readonly List<Obstacle> _walls = [];

        public WideVec<T> Choose(in AvoidingBlock<T> avoiders)
        {
            LaneRow x = default, y = default;
            for (int lane = 0; lane < avoiders.Count; lane++)
            {
                ref var person = ref avoiders.Members[lane];
                if (person.Presence == Presence.Own)
                {
                    ListOthers(avoiders, lane);
                    law.Limits.Obstacles.Find(ref person, law.Limits.NeighborDistance.Of(ref person, avoiders.Scene), avoiders.Scene, _walls);
                    var chosen = law.Choose(ref person, CollectionsMarshal.AsSpan(_others), CollectionsMarshal.AsSpan(_walls), avoiders.Scene);

                    // Parameters far out of the ordinary can overflow; such a step is not taken.
                    (x[lane], y[lane]) = float.IsFinite(chosen.LengthSquared) ? chosen : default;
                }
            }

            return WideVec<T>.Load(x, y);
        }

        private void ListOthers(in AvoidingBlock<T> avoiders, int lane)
        {
            _others.Clear();
            int self = avoiders.First + lane;
            var rights = avoiders.Walkers.Rights;
            for (int rank = 0; rank < avoiders.Neighbors.Places.Length && avoiders.Neighbors.PlaceOf(rank, lane) is >= 0 and var number; rank++)
            {
                ref readonly var other = ref avoiders.Walkers.All[number];
                var offset = avoiders.Members[lane].Position - other.Position;

                // Two people on the same spot part along a fixed line, in the direction that their order decides.
                offset = offset.LengthSquared > 1e-10f ? offset : new Vec(0.8f, 0.6f) * (self < number ? -1e-5f : 1e-5f);
                var (lead, wanted) = rights.IsEmpty ? default : (Math.Clamp(rights[number].Priority - rights[self].Priority, -1, 1), rights[number].Wanted);
                _others.Add(new(number, offset.Unit, offset.Length, other.Velocity, other.Facing, other.Radius, lead, wanted));
            }
        }
    }
}
