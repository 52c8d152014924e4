using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.Rigid;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>The conflict areas of one block of people, one to a lane. An area is the body, swept ahead from its tentative position.</summary>
internal sealed class ConflictAreas<T>
    where T : unmanaged, IWide<T>
{
    private readonly List<Body> _near = [];
    private LaneRow _x, _y, _z, _radius, _aimX, _aimY, _range, _fromX, _fromY, _alongX, _alongY;
    private uint _moving;
    private bool _changed;

    /// <summary>The index of the person in the first lane.</summary>
    public int First { get; private set; }

    public void Begin(int first) => (First, _moving, _range) = (first, 0, default);

    /// <summary>The range is how far the person's areas reach, on the side of the aim.</summary>
    public void Place(int lane, in Person person, Vec aim, float range) =>
        (_x[lane], _y[lane], _z[lane], _radius[lane], _aimX[lane], _aimY[lane], _range[lane]) = (person.Position.X, person.Position.Y, person.Height, person.Radius, aim.X, aim.Y, range);

    /// <summary>Someone who stays put has no area.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, Edge area)
    {
        lane = LaneRow.Index(lane);
        (_fromX[lane], _fromY[lane], _alongX[lane], _alongY[lane]) = (area.From.X, area.From.Y, area.To.X - area.From.X, area.To.Y - area.From.Y);
        (_moving, _changed) = (area.From.IsZero ? _moving & ~(1u << lane) : _moving | (1u << lane), true);
    }

    /// <summary>Lists whoever could step into any of the areas. One too many changes nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Gather(Discs<T> bodies, in NearRanges near, float longestStep)
    {
        CollectionsMarshal.SetCount(_near, _moving == 0 ? 0 : near[0].End - near[0].First + near[1].End - near[1].First + near[2].End - near[2].First);
        var found = CollectionsMarshal.AsSpan(_near);
        WideVec<T> position = WideVec<T>.Load(_x, _y), aim = WideVec<T>.Load(_aimX, _aimY);
        T height = T.Load(_z), margin = T.Load(_radius) + (longestStep + 0.01f), range = T.Load(_range);
        int count = 0;
        foreach (var (first, end) in near)
        {
            for (int other = first; other < end && _moving != 0; other++)
            {
                var body = found[count] = new(other, bodies.Center(other), bodies.Height(other), bodies.Radius(other));
                var offset = new WideVec<T>(body.Position.X, body.Position.Y) - position;
                T slack = margin + body.Radius, limit = range + slack;
                count += (T.Bits((offset.Dot(offset) < limit * limit) & (aim.Dot(offset) > -slack) & (T.Abs(height - body.Height) < Person.SameLevel)) & _moving) != 0 ? 1 : 0;
            }
        }

        CollectionsMarshal.SetCount(_near, count);
    }

    /// <summary>One bit for each lane that has somebody's tentative body in its area. Areas that were free stay so until they, or a body, move.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint InConflict(ReadOnlySpan<Proposal> proposals, int round)
    {
        WideVec<T> position = WideVec<T>.Load(_x, _y), from = WideVec<T>.Load(_fromX, _fromY), along = WideVec<T>.Load(_alongX, _alongY);
        T height = T.Load(_z), radius = T.Load(_radius) + Fan<T>.Spare / 2, perSquared = (T)1f / T.Max(along.Dot(along), 1e-12f), conflict = 0f;
        int since = _changed ? 0 : round;
        foreach (ref readonly var other in _moving == 0 ? [] : CollectionsMarshal.AsSpan(_near))
        {
            ref readonly var proposal = ref proposals[other.Index];
            if (proposal.Round >= since)
            {
                WideVec<T> offset = new WideVec<T>(other.Position.X, other.Position.Y) - position, body = offset + new WideVec<T>(proposal.Step.X, proposal.Step.Y) - from;
                body -= along * T.Min(T.Max(body.Dot(along) * perSquared, 0f), 1f);

                // Those who overlap to begin with may stay as close as they are. That also keeps everybody out of their own area.
                T contact = radius + other.Radius;
                conflict |= (body.Dot(body) < T.Min(contact * contact, offset.Dot(offset) * 0.9999f)) & (T.Abs(height - other.Height) < Person.SameLevel);
            }
        }

        _changed = false;
        return T.Bits(conflict) & _moving;
    }

    private readonly record struct Body(int Index, Vec Position, float Height, float Radius);
}
