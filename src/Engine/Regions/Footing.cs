using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Facilities;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Regions;

/// <summary>Carries out people's steps by walking them from cell to cell. A step that a wall or door stops is cut short.</summary>
internal sealed class Footing(Scene scene, Meters meters) : IFooting
{
    private const int MostCells = 200;
    private const int Halvings = 4;
    private const float DepartureMetres = 1.2f, DepartureTime = 1.5f, SlowestDeparture = 0.3f;
    private const float LeastLeeway = 0.002f;

    /// <summary>People are stepped so many at a time: first all who stay well inside their cell, and then the few others, whose cells have been asked for meanwhile.</summary>
    private const int Batch = BitSet.Size;
    private const int Inside = -1, Missed = -2;

    private readonly Ground _ground = scene.World.Venue.Ground;
    private readonly Line[] _doors = scene.World.Venue.Doors;
    private readonly float _timeStep = (float)scene.World.Clock.TimeStep;
    private readonly List<(int Door, Hand Towards)> _passed = [];
    private readonly Barriers _barriers = new(scene);
    private int _exit;

    /// <summary>The way that the barrier faces which stopped the last step, if the model could not have seen it.</summary>
    private Vec _unseen;

    /// <summary>Notes the walls nearest to a person, among them the doors that are shut.</summary>
    public float LookAround(ref Person person)
    {
        var nearest = new NearestWallSearch(ref person);
        foreach (int number in _ground.NearWalls[person.Cell])
        {
            ref readonly var wall = ref _ground.Walls[number];
            if (wall.Door < 0 || IsBarred(scene, wall, person))
            {
                nearest.Offer(number, wall.From, wall.To);
            }
        }

        for (int number = _ground.Walls.Length; number < scene.Navigator.Walls.Length; number++)
        {
            var (wall, block) = (scene.Navigator.Walls[number], scene.Navigator.FenceOwners[number - _ground.Walls.Length]);
            if (block.IsOn(person.Surface) && (person.Position.NearestOn(wall.From, wall.To) - person.Position).Length < Ground.WallReach && !block.Area.Contains(person.Position))
            {
                nearest.Offer(number, wall.From, wall.To);
            }
        }

        return nearest.Range;
    }

    public void Confine()
    {
        var people = scene.People.All;
        for (int first = 0; first < people.Length; first += Batch)
        {
            var batch = people.Slice(first, Math.Min(Batch, people.Length - first));
            var (plain, others) = Sort(batch);
            foreach (int other in new BitSet(others))
            {
                _ground.ExpectSides(batch[other].Cell);
            }

            foreach (int place in new BitSet(plain))
            {
                Cache.Expect(in people[Math.Min(first + Batch + place, people.Length - 1)]);
                Take(ref batch[place], batch[place].Spot, batch[place].Velocity * _timeStep);
            }

            foreach (int other in new BitSet(others))
            {
                StepWarily(ref batch[other]);
            }
        }
    }

    public static bool IsBarred(Scene scene, in Wall door, in Person person) =>
        !scene.Situation.Open[door.Door] || (scene.World.Venue.Doors[door.Door].IsExit ? door.OnEdge && !LeavesBy(scene, door.Door, person) : !MayUse(scene, door.Door, person));

    private static bool MayUse(Scene scene, int door, in Person person) => scene.World.Population.Accesses[person.Access].MayUse(door);

    private static bool LeavesBy(Scene scene, int door, in Person person) =>
        scene.World.Venue.Doors[door].IsExit && person.Destination >= 0 && scene.World.Destinations[person.Destination].LeavesBy(door) && MayUse(scene, door, person);

    /// <summary>Were people to vanish on the line, those behind would hurry after, and an exit would pass more than a door of its width.</summary>
    private void WalkOff(ref Person person)
    {
        person.Velocity += (person.Heading * Math.Max(person.Pace, SlowestDeparture) - person.Velocity) * (_timeStep / DepartureTime);
        person.Position += person.Velocity * _timeStep;
        person.Presence = (person.Position - person.Milestone).Length < DepartureMetres ? Presence.Leaving : Presence.Gone;
    }

    /// <summary>The sets of those who move and stay well inside their cell, and of the others who move. No branch here depends on which, as none could be guessed.</summary>
    private (ulong Plain, ulong Others) Sort(ReadOnlySpan<Person> batch)
    {
        foreach (ref readonly var person in batch)
        {
            _ground.ExpectRim(person.Cell);
        }

        float least = scene.Navigator.FenceOwners.Length > 0 ? float.PositiveInfinity : LeastLeeway;
        ulong plain = 0, others = 0;
        for (int i = 0; i < batch.Length; i++)
        {
            ref readonly var person = ref batch[i];
            bool steps = (person.Presence == Presence.Own) & !person.Velocity.IsZero, stays = _ground.Leeway(person.Cell, person.Position + person.Velocity * _timeStep) >= least;
            plain |= BitSet.Of(i, steps & stays);
            others |= BitSet.Of(i, (steps & !stays) | (person.Presence == Presence.Leaving));
        }

        return (plain, others);
    }

    private void StepWarily(ref Person person)
    {
        var (before, step) = (person.Spot, person.Velocity * _timeStep);
        if (person.Presence == Presence.Leaving)
        {
            WalkOff(ref person);
        }
        else if (FindFooting(ref person, ref step))
        {
            Take(ref person, before, step);
            GoThroughDoors(ref person);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(ref Person person, Spot before, Vec step)
    {
        person.Position += step;
        float height = (float)_ground.Planes[person.Surface].At(person.Position), rise = height - person.Height, length = MathF.Sqrt(step.LengthSquared + rise * rise);
        person.Height = height;
        person.Distance += length;
        person.LookAgainIn -= length;
        meters.Stepped(ref person, before);
    }

    /// <summary>Finds the cell in which a step ends, and shortens the step if it must. False if it cannot be taken at all.</summary>
    private bool FindFooting(ref Person person, ref Vec step)
    {
        for (int tries = 0; tries <= Halvings; tries++)
        {
            if (Walk(person, person.Position + step) is >= 0 and var cell && (_unseen = _barriers.Fence(person, person.Position + step, _ground.Cells[cell].Surface)).IsZero)
            {
                (person.Cell, person.Surface) = (cell, _ground.Cells[cell].Surface);
                return true;
            }

            // A model slides people along the walls that it knows of; along other barriers it is done here.
            (step, person.Velocity, person.LookAgainIn) = ((step - _unseen * (1.1f * step.Dot(_unseen))) * 0.5f, (person.Velocity - _unseen * (1.1f * person.Velocity.Dot(_unseen))) * 0.5f, 0);
        }

        person.Velocity = default;
        return false;
    }

    private void GoThroughDoors(ref Person person)
    {
        foreach (var (door, towards) in _passed)
        {
            person.Pass = person.Pass == door ? Person.None : person.Pass;
            meters.Crossed(person, door, towards);
            if (!_doors[door].IsExit && person.Destination >= 0 && scene.World.Destinations[person.Destination] is var destination && destination.EndsAt(door))
            {
                (person.Destination, person.LookAgainIn) = (destination.Onward?.Number ?? Person.None, 0);
            }
        }

        if (_exit >= 0)
        {
            meters.Left(person, _exit);
            (person.Presence, person.Milestone, person.Heading) = (Presence.Leaving, person.Position, person.Velocity.Unit);
        }
    }

    /// <summary>The cell in which a straight step ends, or -1 if something stops it.</summary>
    private int Walk(in Person person, Vec to)
    {
        _passed.Clear();
        (_exit, _unseen) = (Person.None, default);
        var from = person.Position;
        for (int cell = person.Cell, previous = -1, cells = 0; cells < MostCells; cells++)
        {
            int way = WayOut(cell, from, to);
            if (way == Missed)
            {
                // Rounding, or the slit between two surfaces, has left the line beside the cell: start it again from inside.
                var inside = _ground.Clamp(cell, from);
                from = inside + (_ground.Center(cell) - inside) * 0.01f;
                way = WayOut(cell, from, to);
            }

            if (way < 0)
            {
                return way == Inside || (_ground.Clamp(cell, to) - to).Length < 0.001f ? cell : -1;
            }

            ref readonly var side = ref _ground.Sides[way];
            if (side.Next == previous && previous >= 0)
            {
                return (_ground.Clamp(cell, to) - to).Length < 2 * Tolerance.Noise ? cell : -1;
            }

            if (side.Next >= 0 && _barriers.Refuses(side, cell, person))
            {
                _unseen = -side.Outward;
                return -1;
            }

            if (side.Door >= 0 ? !Pass(side, person) : side.Next < 0)
            {
                return -1;
            }

            if (_exit >= 0)
            {
                return cell;
            }

            (previous, cell) = (cell, side.Next);
        }

        return -1;
    }

    private bool Pass(in Side side, in Person person)
    {
        var door = _doors[side.Door];
        bool leaves = LeavesBy(scene, side.Door, person);
        if (!scene.Situation.Open[side.Door] || !door.Allows(side.Towards) || (door.IsExit ? side.Next < 0 && !leaves : !MayUse(scene, side.Door, person)))
        {
            return false;
        }

        // An exit in the middle of the floor is only a line to those who are not leaving by it.
        if (door.IsExit && !leaves)
        {
            return true;
        }

        if (door.IsMetered && person.Pass != side.Door)
        {
            if (person.Intent == Intent.Going && person.Aim.Dot(side.Outward) > 0)
            {
                scene.Report.Claim(new(side.Door, person.Id));
            }

            return false;
        }

        _passed.Add((side.Door, side.Towards));
        _exit = leaves ? side.Door : Person.None;
        return true;
    }

    /// <summary>
    /// The side by which a line leaves a cell before its end. It is the one whose first corner is on the
    /// line's right and whose second is on its left: a test that needs no normals, and so holds in slivers.
    /// </summary>
    private int WayOut(int cell, Vec from, Vec to)
    {
        var line = to - from;
        var sides = _ground.SidesOf(cell);
        float first = line.Cross(sides[0].From - from);
        for (int i = 0; i < sides.Length; i++)
        {
            float second = line.Cross(sides[i].To - from);
            if (first <= 0 && second > 0)
            {
                var crossing = sides[i].From + (sides[i].To - sides[i].From) * (first / (first - second));

                // Nobody comes to rest within a millimetre of a wall, where rounding could put them beyond it.
                float margin = sides[i].Next < 0 && sides[i].Door < 0 ? 0.001f * line.Length : 0;
                return line.Dot(crossing - to) >= margin ? Inside : _ground.Cells[cell].FirstSide + i;
            }

            first = second;
        }

        return Missed;
    }
}
