using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Measuring;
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

    private const int Part = 4096, MostPortals = 8;

    private readonly World _world;
    private readonly Outcome[] _outcomes;
    private readonly Ground _ground;
    private readonly CellIndex _index;
    private readonly Person[] _people;
    private readonly double[] _seen;
    private Walker[] _frame = [];

    public Walkers(World world, RunLog log)
    {
        (_world, _outcomes, _ground) = (world, [.. log.People], world.Venue.Ground);
        _index = new(_ground);
        _people = [.. world.Population.Cohorts.SelectMany(cohort => Enumerable.Range(cohort.FirstId, cohort.Count).Select(id => cohort.Create(id, default, _ground, 0)))];
        (_seen, Delay, Queueing) = (new double[_people.Length], new double[_people.Length], new double[_people.Length]);
        Array.Fill(_seen, double.NaN);
    }

    /// <summary>Seconds, by id.</summary>
    public double[] Delay { get; }

    public double[] Queueing { get; }

    /// <summary>The list holds until the next call.</summary>
    public ReadOnlyMemory<Walker> Next(TrajectoryFrame frame)
    {
        if (_frame.Length < frame.People.Length)
        {
            _frame = new Walker[frame.People.Length + frame.People.Length / 8];
        }

        // People are in order of id, so any who are not of this world come last. Each is followed by themselves, so the threads change nothing.
        var (origin, count) = (_world.Venue.Frame, Array.FindLastIndex(frame.People, sample => sample.Id < _people.Length) + 1);
        Parallel.For(0, (count + Part - 1) / Part, part =>
        {
            for (int i = part * Part; i < Math.Min(count, (part + 1) * Part); i++)
            {
                ref readonly var sample = ref frame.People[i];
                _frame[i] = Follow(ref _people[sample.Id], new((float)(sample.X - origin.X), (float)(sample.Y - origin.Y)), (float)sample.Z, frame.Time);
            }
        });
        return _frame.AsMemory(0, count);
    }

    private Walker Follow(ref Person person, Vec position, float height, double time)
    {
        double before = _seen[person.Id];
        bool known = !double.IsNaN(before);
        var step = known ? position - person.Position : default;
        bool stood = known && step.IsZero && height == person.Height;
        int cell = stood ? person.Cell : known && Walk(person.Cell, position) is >= 0 and var reached && IsLevel(reached, position, height) ? reached : Locate(position, height);
        var walker = new Walker { Id = person.Id, Position = position, Height = height, Cell = cell, Surface = stood ? person.Surface : cell < 0 ? -1 : _ground.Cells[cell].Surface };
        if (known)
        {
            (walker.Elapsed, walker.Velocity) = ((float)(time - before), step * (float)(1 / (time - before)));
            walker.Delay = Lost(ref person, walker, step, before, time);
        }

        (person.Position, person.Height, person.Cell, person.Surface, _seen[person.Id]) = (position, height, cell, walker.Surface, time);
        return walker;
    }

    /// <summary>The time on the way, less what the step would take at the free pace. A step between two surfaces is held to the slower one's.</summary>
    private float Lost(ref Person person, in Walker now, Vec step, double from, double to)
    {
        ref readonly var outcome = ref _outcomes[person.Id];
        double tick = _world.Clock.TimeStep;
        double onTheWay = outcome.Started < 0 ? 0 : Math.Min(to, outcome.Finished < 0 ? to : outcome.Finished * tick) - Math.Max(from, outcome.Started * tick);
        if (onTheWay <= 1e-6 || person.Speed <= 0)
        {
            return 0;
        }

        person.Aim = step.Unit;
        double free = step.Length / (person.Speed * Math.Max(1e-3f, person.Surface == now.Surface ? Share(now.Surface, person) : Math.Min(Share(person.Surface, person), Share(now.Surface, person)))), lost = Math.Max(0, onTheWay - free);
        Delay[person.Id] += lost;
        Queueing[person.Id] += free < QueueingShare * onTheWay ? onTheWay : 0;
        return (float)lost;
    }

    private float Share(int surface, in Person person) => surface < 0 ? 1 : _ground.Terrain[surface].Share(person);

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
        var near = _index.Near(position);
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
}
