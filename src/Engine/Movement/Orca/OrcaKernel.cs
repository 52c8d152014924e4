using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Movement.Avoiding;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Orca;

/// <summary>ORCA or PedVO for a block of people, one to a lane: a half-plane for each wall and neighbour, and the best velocity in them all.</summary>
internal sealed class OrcaKernel<T>(OrcaRules rules) : IAvoidanceKernel<T>
    where T : unmanaged, IWide<T>
{
    private readonly LinearProgram<T> _program = new();
    private readonly List<Obstacle> _walls = [];
    private readonly List<(Vec Normal, float Least)> _ofOne = [];
    private readonly List<(LaneRow X, LaneRow Y, LaneRow Least)> _ofWalls = [];
    private AlignedBuffer<Others> _others;
    private AlignedBuffer<HalfPlane<T>> _planes;
    private LaneRow _wallCrowding;

    private bool IsRanked { get; } = rules.PedVo is not null && rules.Limits.Priority.Varies;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public WideVec<T> Choose(in AvoidingBlock<T> avoiders)
    {
        var others = Gather(avoiders);
        int hard = rules.Limits.Obstacles.IsEmpty ? 0 : FindWalls(avoiders);
        var planes = AlignedBuffer<HalfPlane<T>>.EnsureLength(ref _planes, hard + others.Length);
        for (int i = 0; i < hard; i++)
        {
            ref readonly var row = ref CollectionsMarshal.AsSpan(_ofWalls)[i];
            var normal = WideVec<T>.Load(row.X, row.Y);
            planes[i].Set(normal.Dot(normal) > 0f, normal, T.Load(row.Least));
        }

        var aim = avoiders.Wishes.Aim;
        T maxSpeed = rules.MaxSpeed.Of(avoiders);
        T pace = avoiders.Wishes.Pace;
        pace = rules.PedVo is null ? pace : InCrowd(avoiders, others, aim, pace);
        if (IsRanked)
        {
            GiveRightOfWay(avoiders, others, aim * pace);
        }

        FindCones(avoiders, others);
        Avoid(others, planes[hard..], avoiders.First, IsRanked);
        return rules.PedVo is null ? _program.Solve(planes, hard, aim * pace, maxSpeed) : SolveBiased(avoiders, planes, hard, aim * pace, maxSpeed);
    }

    /// <summary>Of two who differ in priority, the higher is taken to be turning towards their preferred velocity already, by at most 0.1 m/s.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static WideVec<T> Insisting(WideVec<T> velocity, WideVec<T> wanted, T lead) =>
        velocity + (wanted - velocity) * T.Min(T.Max(lead, 0f), (T)0.1f / T.Max((wanted - velocity).Length(), 1e-6f));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Span<Others> Gather(in AvoidingBlock<T> avoiders)
    {
        var places = avoiders.Neighbors.Places;
        var others = AlignedBuffer<Others>.EnsureLength(ref _others, places.Length);
        var velocity = avoiders.Own.Motion.Velocity;
        T radius = avoiders.Walkers.CommonRadius;
        for (int rank = 0; rank < others.Length; rank++)
        {
            ref var other = ref others[rank];
            other.Number = places[rank];
            other.OwnVelocity = velocity;
            other.Seen.Radius = radius;
        }

        if (avoiders.Walkers.CommonRadius > 0)
        {
            Gathering<T>.Fetch<Walker, WideMotion<T>, Others>(avoiders.Walkers.All, places, others);
        }
        else
        {
            Gathering<T>.Fetch<Walker, WideWalker<T>, Others>(avoiders.Walkers.All, places, others);
        }

        return others;
    }

    /// <summary>Gives the most half-planes that any lane has for its walls.</summary>
    private int FindWalls(in AvoidingBlock<T> avoiders)
    {
        _ofWalls.Clear();
        _wallCrowding = default;
        for (int lane = 0; lane < avoiders.Count; lane++)
        {
            ref var person = ref avoiders.Members[lane];
            if (person.Presence != Presence.Own)
            {
                continue;
            }

            // A wall that cannot be reached within the horizon forbids nothing, but PedVO feels it as crowding.
            float horizon = rules.WallTimeHorizon.Of(ref person, avoiders.Scene);
            float range = rules.Limits.NeighborDistance.Of(ref person, avoiders.Scene);
            range = rules.PedVo is null ? Math.Min(range, horizon * rules.MaxSpeed.Of(ref person, avoiders.Scene) + person.Radius) : range;
            rules.Limits.Obstacles.Find(ref person, range, avoiders.Scene, _walls);
            var walls = CollectionsMarshal.AsSpan(_walls);
            _wallCrowding[lane] = rules.PedVo is null ? 0 : Stride.WallCrowding(walls, person.Aim);
            WallPlanes.Find(walls, person.Velocity, person.Radius, horizon, _ofOne);
            for (int i = 0; i < _ofOne.Count; i++)
            {
                if (i == _ofWalls.Count)
                {
                    _ofWalls.Add(default);
                }

                ref var row = ref CollectionsMarshal.AsSpan(_ofWalls)[i];
                ((row.X[lane], row.Y[lane]), row.Least[lane]) = _ofOne[i];
            }
        }

        return _ofWalls.Count;
    }

    /// <summary>
    /// For each neighbour: whether the nearest way out of the relative velocities that
    /// meet them within the horizon is over the cone's cap or a leg.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindCones(in AvoidingBlock<T> avoiders, Span<Others> others)
    {
        T perHorizon = (T)1f / rules.TimeHorizon.Of(avoiders);
        T radius = avoiders.Wishes.Radius;
        T perTick = 1 / rules.Limits.TimeStep;
        var position = avoiders.Own.Motion.Position;
        foreach (ref var other in others)
        {
            var offset = other.Offset = other.Seen.Motion.Position - position;
            T contact = other.Contact = radius + other.Seen.Radius;
            T clearance = offset.Dot(offset) - contact * contact;
            T apart = other.Apart = clearance > 0f;
            T rate = other.Rate = T.Select(apart, perHorizon, perTick);
            var fromCap = other.FromCap = other.OwnVelocity - other.Seen.Motion.Velocity - offset * rate;
            T capSquared = fromCap.Dot(fromCap);
            T back = fromCap.Dot(offset);
            T onCap = other.OnCap = ~apart | ((back < 0f) & (back * back > contact * contact * capSquared));
            other.Root = T.Sqrt(T.Select(onCap, capSquared, clearance));
        }
    }

    /// <summary>For each neighbour: that way out, and our share of it. It is a separate loop so that square roots can overlap.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Avoid(ReadOnlySpan<Others> others, Span<HalfPlane<T>> planes, float first, bool ranked)
    {
        for (int i = 0; i < others.Length; i++)
        {
            ref readonly var other = ref others[i];
            var offset = other.Offset;
            T root = other.Root;
            T onCap = other.OnCap;
            T scale = (T)1f / T.Max(T.Select(onCap, root, offset.Dot(offset)), 1e-9f);
            var offLeg = offset.Left() * T.Select(offset.Cross(other.FromCap) > 0f, root, -root) - offset * other.Contact;
            var normal = WideVec<T>.Select(onCap, other.FromCap, offLeg) * scale;

            // Two on one spot at one velocity part along a line that their order gives them.
            if (T.Any(root < 1e-9f))
            {
                T away = T.Select(T.Load(LaneRow.Numbers) + first < other.Number, 1f, -1f);
                normal = WideVec<T>.Select(onCap & (root < 1e-9f), new(away * -0.8f, away * -0.6f), normal);
            }

            T depth = T.Select(onCap, other.Contact * other.Rate - root, -(other.OwnVelocity - other.Seen.Motion.Velocity).Dot(normal));
            T share = !ranked ? 0.5f : ((T)1f - (other.Lead & ~(other.Apart & (normal.Dot(offset) * depth > 0f)))) * 0.5f;
            planes[i].Set(other.Number > -1f, normal, normal.Dot(other.OwnVelocity) + depth * share);
        }
    }

    private void GiveRightOfWay(in AvoidingBlock<T> avoiders, Span<Others> others, WideVec<T> wanted)
    {
        for (int i = 0; i < others.Length; i++)
        {
            ref var other = ref others[i];
            (other.Lead, var otherWanted) = RightOfWay(avoiders, i);
            other.OwnVelocity = Insisting(other.OwnVelocity, wanted, other.Lead);
            other.Seen.Motion.Velocity = Insisting(other.Seen.Motion.Velocity, otherWanted, -other.Lead);
        }
    }

    /// <summary>By how much each lane outranks one of its neighbours, from -1 to 1, and what that one wants.</summary>
    private (T Lead, WideVec<T> Wanted) RightOfWay(in AvoidingBlock<T> avoiders, int rank)
    {
        LaneRow priority = default, x = default, y = default;
        for (int lane = 0; lane < T.Lanes; lane++)
        {
            (priority[lane], (x[lane], y[lane])) = avoiders.Walkers.Rights[Math.Max(0, avoiders.Neighbors.PlaceOf(rank, lane))];
        }

        return (T.Min(T.Max(rules.Limits.Priority.Of(avoiders) - T.Load(priority), -1f), 1f), WideVec<T>.Load(x, y));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private T InCrowd(in AvoidingBlock<T> avoiders, ReadOnlySpan<Others> others, WideVec<T> aim, T pace)
    {
        var position = avoiders.Own.Motion.Position;
        T crowding = T.Load(_wallCrowding);
        T aware = T.Abs(rules.PedVo!.DensityAware.Of(avoiders)) > 0f;
        for (int i = 0; i < others.Length; i++)
        {
            crowding += (others[i].Number > -1f) & Stride.Crowding(others[i].Seen.Motion.Position - position, aim);
        }

        T allowed = Stride.Speed(
            crowding,
            rules.PedVo.StrideFactor.Of(avoiders),
            rules.PedVo.StrideBuffer.Of(avoiders));
        return T.Select(aware, T.Min(pace, allowed), pace);
    }

    /// <summary>Solves in a frame that is squeezed across the wanted direction by the bias, so that turning costs less, or more, than slowing.</summary>
    private WideVec<T> SolveBiased(in AvoidingBlock<T> avoiders, Span<HalfPlane<T>> planes, int hard, WideVec<T> wanted, T maxSpeed)
    {
        var across = wanted.Unit().Left();
        T stretch = rules.PedVo!.TurningBias.Of(avoiders) - 1f;
        T biased = T.Abs(stretch) > 0f;
        for (int i = 0; i < planes.Length && T.Any(biased); i++)
        {
            var normal = planes[i].Normal + across * (across.Dot(planes[i].Normal) * stretch);
            T length = normal.Length();
            T scale = T.Select(biased & (length > 0f), (T)1f / length, 1f);
            planes[i].Normal = WideVec<T>.Select(biased, normal * scale, planes[i].Normal);
            planes[i].Least *= scale;
        }

        var velocity = _program.Solve(planes, hard, wanted, maxSpeed);
        return WideVec<T>.Select(biased, velocity + across * (across.Dot(velocity) * stretch), velocity);
    }

    /// <summary>One neighbour of each lane.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Others
    {
        public WideWalker<T> Seen;
        public T Number;

        /// <summary>How the lane's own person is taken to move beside this one.</summary>
        public WideVec<T> OwnVelocity;

        /// <summary>By how much the lane's own person outranks them, where priorities differ.</summary>
        public T Lead;

        /// <summary>Their cone: where they and the relative velocity lie from us and from the cap's centre, and the length of that or of a leg.</summary>
        public WideVec<T> Offset, FromCap;
        public T Contact, Apart, Rate, OnCap, Root;
    }
}
