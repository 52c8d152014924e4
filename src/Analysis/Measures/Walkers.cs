using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Venues;
using DistCrowd.Formats.Trajectories;

namespace DistCrowd.Analysis.Measures;

/// <summary>Somebody in one frame, in local coordinates.</summary>
internal struct Walker
{
    public int Id;
    public Vec Position;
    public float Height;

    /// <summary>-1 for somebody who is on no cell, and then the surface is -1 too.</summary>
    public int Cell;
    public int Surface;

    /// <summary>Seconds since the frame before; 0 for a newcomer, whose velocity is not known.</summary>
    public float Elapsed;
    public Vec Velocity;

    /// <summary>Seconds lost against free walking since the frame before.</summary>
    public float Delay;
}

/// <summary>Follows everybody from frame to frame: which cell they are in, how fast they go, and what time they lose.</summary>
internal sealed class Walkers
{
    /// <summary>Below this share of their free pace, people are queueing.</summary>
    public const float QueueingShare = 1 / 3f;

    /// <summary>Samples are rounded, so one may lie a little beside its cell.</summary>
    private const float Rounding = 0.06f, OnLevel = 0.6f;

    private const int Part = 1024, MostPortals = 8;

    private readonly World _world;
    private readonly Ground _ground;
    private readonly Trail[] _trails;
    private Walker[] _frame = [], _frameBefore = [];

    public Walkers(World world, RunLog log)
    {
        (_world, _ground, _trails) = (world, world.Venue.Ground, new Trail[world.Population.Count]);
        double tick = world.Clock.TimeStep;
        foreach (var (id, outcome) in log.People.Index())
        {
            var person = world.Population.CohortOf(id).Create(id, default, _ground, 0);
            _trails[id] = new()
            {
                Seen = double.NaN,
                Cell = -1,
                Speed = person.Speed,
                UpstairsShare = person.UpstairsShare,
                DownstairsShare = person.DownstairsShare,
                Started = outcome.Started < 0 ? double.PositiveInfinity : outcome.Started * tick,
                Finished = outcome.Finished < 0 ? double.PositiveInfinity : outcome.Finished * tick,
            };
        }
    }

    /// <summary>A person's seconds lost and spent queueing so far.</summary>
    public (double Delay, double Queueing) TimesOf(int id) => (_trails[id].Delay, _trails[id].Queueing);

    /// <summary>The list holds until the call after the next, so that one frame can be measured while the next is followed.</summary>
    public ReadOnlyMemory<Walker> Next(TrajectoryFrame frame)
    {
        (_frame, _frameBefore) = (_frameBefore.Length < frame.People.Length ? new Walker[frame.People.Length + frame.People.Length / 8] : _frameBefore, _frame);

        // People are in order of id, so any who are not of this world come last. Each is followed by themselves, so the threads change nothing.
        int count = Array.FindLastIndex(frame.People, sample => sample.Id < _trails.Length) + 1;
        Parallel.For(0, (count + Part - 1) / Part, part => Follow(frame.People.AsSpan(part * Part, Math.Min(Part, count - part * Part)), _frame.AsSpan(part * Part), frame.Time));
        return _frame.AsMemory(0, count);
    }

    /// <summary>In three passes, as the ground is far larger than the cache: a short loop that does not branch on what it fetches has many fetches under way at once.</summary>
    private void Follow(ReadOnlySpan<Sample> samples, Span<Walker> walkers, double time)
    {
        var origin = _world.Venue.Frame;
        Span<int> movers = stackalloc int[Part];
        int count = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            ref readonly var sample = ref samples[i];
            ref readonly var trail = ref _trails[sample.Id];
            ref var walker = ref walkers[i];
            walker = new() { Id = sample.Id, Position = new((float)(sample.X - origin.X), (float)(sample.Y - origin.Y)), Height = (float)sample.Z, Cell = trail.Cell, Surface = trail.Surface };
            movers[count] = i;
            count += (trail.Cell >= 0) & (_ground.Leeway(Math.Max(0, trail.Cell), walker.Position) > 0) & (Math.Abs(walker.Height - trail.Height) < OnLevel) ? 0 : 1;
        }

        foreach (int index in movers[..count])
        {
            ref var walker = ref walkers[index];
            walker.Cell = Walk(walker.Cell, walker.Position) is >= 0 and var reached && IsLevel(reached, walker.Position, walker.Height) ? reached : Locate(walker.Position, walker.Height);
            walker.Surface = walker.Cell < 0 ? -1 : _ground.Cells[walker.Cell].Surface;
        }

        Person gait = default;
        foreach (ref var walker in walkers[..samples.Length])
        {
            ref var trail = ref _trails[walker.Id];
            if (!double.IsNaN(trail.Seen))
            {
                var step = walker.Position - trail.Position;
                walker.Elapsed = (float)(time - trail.Seen);
                (walker.Velocity, walker.Delay) = (step * (1 / walker.Elapsed), Lost(ref trail, ref gait, walker.Surface, step, time));
            }

            (trail.Position, trail.Height, trail.Cell, trail.Surface, trail.Seen) = (walker.Position, walker.Height, walker.Cell, walker.Surface, time);
        }
    }

    /// <summary>The time on the way, less what the step would take at the free pace. A step between two surfaces is held to the slower one's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float Lost(ref Trail trail, ref Person gait, int surface, Vec step, double time)
    {
        double onTheWay = double.MinNative(time, trail.Finished) - double.MaxNative(trail.Seen, trail.Started);
        if (onTheWay <= 1e-6 || trail.Speed <= 0)
        {
            return 0;
        }

        float length = step.Length;
        (gait.Aim, gait.Speed, gait.UpstairsShare, gait.DownstairsShare) = (step * (1 / float.MaxNative(length, 1e-6f)), trail.Speed, trail.UpstairsShare, trail.DownstairsShare);
        float share = trail.Surface == surface ? Share(surface, gait) : Math.Min(Share(trail.Surface, gait), Share(surface, gait));
        double free = length / (trail.Speed * float.MaxNative(1e-3f, share)), lost = double.MaxNative(0, onTheWay - free);
        (trail.Delay, trail.Queueing) = (trail.Delay + lost, trail.Queueing + (free < QueueingShare * onTheWay ? onTheWay : 0));
        return (float)lost;
    }

    private float Share(int surface, in Person gait) => surface < 0 ? 1 : _ground.Terrain[surface].Share(gait);

    private bool IsLevel(int cell, Vec position, float height) => _world.Venue.Plane is not null || Math.Abs(_ground.Height(cell, position) - height) < OnLevel;

    private bool Holds(int cell, Vec position)
    {
        foreach (ref readonly var side in _ground.SidesOf(cell))
        {
            if ((side.To - side.From).Cross(position - side.From) < 0)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The cell that holds a position, if a few portals lead there from another, which is far quicker than a search; else -1.</summary>
    private int Walk(int cell, Vec position)
    {
        for (int portals = 0; cell >= 0 && portals < MostPortals; portals++)
        {
            var (next, least) = (cell, float.MaxValue);
            foreach (ref readonly var side in _ground.SidesOf(cell))
            {
                if ((side.To - side.From).Cross(position - side.From) < 0 && (side.Next < 0 ? float.MaxValue : ((side.From + side.To) * 0.5f - position).LengthSquared) is var distance && distance <= least)
                {
                    (next, least) = (side.Next, distance);
                }
            }

            if (next == cell)
            {
                return cell;
            }

            cell = next;
        }

        return -1;
    }

    private int Locate(Vec position, float height)
    {
        var near = _ground.CellsNear(position);
        foreach (int cell in near)
        {
            if (IsLevel(cell, position, height) && Holds(cell, position))
            {
                return cell;
            }
        }

        (int found, float reach) = (-1, Rounding);
        foreach (int cell in near)
        {
            if (IsLevel(cell, position, height) && (_ground.Clamp(cell, position) - position).Length is var distance && distance < reach)
            {
                (found, reach) = (cell, distance);
            }
        }

        return found;
    }

    /// <summary>All that is kept of a person from frame to frame. Times are in seconds.</summary>
    private struct Trail
    {
        public double Seen, Started, Finished, Delay, Queueing;
        public Vec Position;
        public float Height, Speed, UpstairsShare, DownstairsShare;
        public int Cell, Surface;
    }
}
