using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Sharing;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior;

/// <summary>
/// What the parts of a tick see of one region. While people decide, an element may read of others only what
/// deciding leaves alone: id, cohort, place, velocity and traits.
/// </summary>
internal sealed class Scene
{
    private readonly int[][] _tables;
    private bool _isOpening;

    public Scene(World world, Navigator navigator)
    {
        (World, Navigator, People, Situation, Deferred) = (world, navigator, new(world.MemoryWords, world.Reach), Situation.AtStart(world), new(this));
        _tables = [.. world.Shared.Desks.Select(_ => Array.Empty<int>())];
    }

    public World World { get; }

    public Navigator Navigator { get; }

    public People People { get; }

    /// <summary>Used only by models that settle conflicts in rounds.</summary>
    public Proposals Proposals { get; } = new();

    public Deferred Deferred { get; }

    /// <summary>The tick being stepped, which starts at this many time steps.</summary>
    public int Tick { get; private set; }

    /// <summary>The time, in ticks, for which what happens now is counted and recorded.</summary>
    public int TickAtEnd => _isOpening ? Tick : Tick + 1;

    public Situation Situation { get; set; }

    /// <summary>What the region will tell the coordinator of this tick.</summary>
    public RegionReport Report { get; private set; } = new();

    /// <summary>The last tick's tallies, summed over all regions.</summary>
    public long[] Tallies { get; private set; } = [];

    /// <summary>The state in which the person who is deciding began the tick.</summary>
    public int StateAtStart { get; set; }

    public void Begin(Directives news)
    {
        (Tick, _isOpening, Tallies) = (news.Tick, news.IsOpening, news.Tallies);
        Report = new() { Tallies = World.Shared.Tallies == 0 ? [] : new long[World.Shared.Tallies] };
        foreach (var (desk, table) in news.Tables)
        {
            _tables[desk] = table;
        }
    }

    /// <summary>For tasks: false for someone who has only just appeared.</summary>
    public bool HasStepped(in Person person) => !_isOpening && person.EnteredTick <= Tick;

    /// <summary>Whether none of the walls nearest to a person lies between them and a point.</summary>
    public bool Sees(in Person person, Vec point)
    {
        var (from, line) = (person.Position, point - person.Position);
        foreach (int number in person.Walls)
        {
            // In the tick in which a block is lifted, its edges are gone before the person has looked around.
            if ((uint)number < Navigator.Walls.Length && Navigator.Walls[number] is var (a, b, _, _) && line.Cross(a - from) * line.Cross(b - from) <= 0 && (b - a).Cross(from - a) * (b - a).Cross(point - a) < 0)
            {
                return false;
            }
        }

        return true;
    }

    public Span<int> Memory(ref Person person) => People.Memory(ref person);

    /// <summary>One or more words of memory as a value of their size.</summary>
    public ref T Memory<T>(ref Person person, int word)
        where T : unmanaged => ref Unsafe.As<int, T>(ref People.Memory(ref person)[word]);

    public void Claim(Desk desk, int person, int kind, int a = 0, int b = 0, Vec at = default, int c = 0) => Report.DeskClaims.Add(new(desk.Number, person, kind, a, b, at.X, at.Y, c));

    /// <summary>Adds to a sum from <see cref="Blueprint.NewTally"/>, which starts each tick at zero.</summary>
    public void Tally(int number, long amount) => Report.Tallies[number] += amount;

    /// <summary>What a desk last published; empty until it has.</summary>
    public int[] Table(Desk desk) => _tables[desk.Number];

    /// <summary>Moves a person to any place, in any region. They decide the rest of this tick from there, and take its step from there.</summary>
    public void Leap(ref Person person, Spot to, bool halt = false) => Deferred.Leap(ref person, to, halt);
}
