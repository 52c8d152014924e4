using CsCheck;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Regions;
using DistCrowd.Engine.Regions.Stepping;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;
using DistCrowd.Formats.Results;

namespace DistCrowd.Engine.Tests;

public sealed class RegionTests
{
    private const string ToAndFro = """
        {"model": "orca", "venue": {"surfaces": [{"id": "hall", "outline": [[0,0],[30,0],[30,12],[0,12]]}], "exits": [{"id": "east", "line": [[30,4],[30,8]]}]},
         "crowds": [{"id": "all", "area": [[1,1],[15,1],[15,11],[1,11]], "count": 150, "state": "cross"}],
         "behavior": {"states": {"cross": {"goal": {"type": "offset", "x": 6}, "velocity": {"type": "straight"}}, "leave": {"goal": {"type": "exit"}}},
                      "transitions": [{"from": "cross", "to": "leave", "when": {"type": "reached", "distance": 0.5}}]}}
        """;

    [Fact]
    public void People_who_sleep_until_they_are_due_do_the_same_as_if_they_decided_in_every_tick()
    {
        foreach (var world in Array.ConvertAll([File.ReadAllText(Repository.Example("hall.json")), ToAndFro], json => Trial.Compile(json)))
        {
            var alwaysAwake = Run(world, wakesEverybody: true);
            var sleeping = Run(world, wakesEverybody: false);
            Assert.Equal(world.Population.Count, sleeping.Finished);
            Assert.Equal((alwaysAwake.Tick, alwaysAwake.Digest), (sleeping.Tick, sleeping.Digest));
        }
    }

    [Fact]
    public void Arranging_early_changes_nothing_even_if_messages_come_afterwards()
    {
        var world = Trial.Compile(ToAndFro);
        var planner = new TickPlanner(world, new() { Regions = 4, Sample = 0 }, workers: 1);
        var cache = world.NewRouteCache();
        var random = new Random(1);
        var regions = Enumerable.Range(0, planner.Regions).Select(number => new Region(number, world, cache, new Recorder(0), VectorLanes.Widest)).ToArray();
        var arbiter = new ClaimArbiter(world, new());
        var plan = planner.Opening();
        for (planner.AddReport(plan, RegionReport.Sum(Array.ConvertAll(regions, region => region.Populate(plan)))); planner.Status == RunStatus.Running;)
        {
            foreach (var (to, payload) in regions.SelectMany(region => region.SendBorders(plan.Territories)).ToList())
            {
                regions[to].Receive(payload);
                regions[random.Next(regions.Length)].Arrange();
            }

            plan = planner.Next(planner.NeedsArbiter ? arbiter.Settle(planner.State.Tick, planner.State.Claims) : null);
            Array.ForEach(regions, region => region.BeginStep(plan));
            planner.AddReport(plan, RegionReport.Sum(Array.ConvertAll(regions, region => region.FinishStep(plan))));
        }

        var plain = Run(world, wakesEverybody: false);
        Assert.Equal((plain.Tick, plain.Digest), (planner.State.Tick, planner.State.Digest));
    }

    [Fact]
    public void A_blocks_ranges_hold_everybody_within_the_distance_asked_for_and_nobody_twice() => Property.Holds(
        Gen.Select(Gen.Int[1, 300], Gen.Int[0, 2].Select(size => ((float[])[3, 30, 1e5f])[size]), Gen.Int[2, 4].Select(power => 1 << power), Gen.Int),
        60,
        drawn =>
        {
            var (count, extent, lanes, seed) = drawn;
            var people = new PersonTable(0, reach: 2);
            var random = new Random(seed);
            for (int tick = 0; tick < 5; tick++)
            {
                foreach (int index in people.Order)
                {
                    people.All[index].Position += Anywhere(1);
                    if (random.Next(10) == 0)
                    {
                        people.Drop(index);
                    }
                }

                // Few come after the first tick, so that the table is not always moved in memory.
                var newcomers = Enumerable.Range(tick * count, tick == 0 ? count : count / 8);
                people.Add([.. newcomers.Select(id => new Person { Id = id, Position = Anywhere(extent) })], []);

                int kept = people.All.ToArray().Count(person => person.IsKept);
                int dealt = 0;
                people.Arrange(inMemoryToo: random.Next(4) == 0);
                Person[] all = [.. people.Order.ToArray().Select(index => people.All[index])];
                var point = Anywhere(extent);
                var found = new HashSet<int>();
                foreach (ref var other in people.Near(point))
                {
                    Assert.True(found.Add(other.Id));
                }

                Assert.Subset(found, all.Where(other => (other.Position - point).Length <= 2).Select(other => other.Id).ToHashSet());
                for (var blocks = people.Blocks(lanes); blocks.Advance(); dealt += blocks.Current.Count)
                {
                    float metres = 2 * random.NextSingle();
                    blocks.Look(metres);
                    var block = blocks.Current;
                    var near = new HashSet<int>();
                    foreach (var (first, end) in block.Near)
                    {
                        Assert.All(Enumerable.Range(first, end - first), place => Assert.True(near.Add(place)));
                    }

                    var members = all[block.First..(block.First + block.Count)];
                    Assert.Subset(near, Enumerable.Range(0, all.Length).Where(place =>
                        members.Any(member => (member.Position - all[place].Position).Length <= metres)).ToHashSet());
                }

                Assert.Equal((kept, kept), (all.Where(person => person.IsKept).DistinctBy(person => person.Id).Count(), dealt));
            }

            Vec Anywhere(float within) => new Vec(random.NextSingle() - 0.5f, random.NextSingle() - 0.5f) * within;
        });

    [Fact]
    public void A_silos_sum_of_reports_loses_nothing_that_a_region_has_said()
    {
        var report = new RegionReport
        {
            States = [1, 2],
            MostInRegion = 3,
            Finished = 1,
            Wanting = 2,
            HandedOver = 1,
            Incapacitated = 1,
            Stalled = 2,
            Progress = true,
            LastProgressTick = 7,
            SlowSquares = [default],
            IsWaitingForTime = true,
            Exits = [4],
            Admitted = [5],
            Claims = [default],
            Tallies = [9],
            Departed = [6],
            Digest = Digest.Of([new Person()], 1),
            Patches = [new(1, 2, 3)],
            Tiles = [new(1, 3)],
        };
        var empty = new RegionReport { States = [0, 0], Tallies = [0] };

        var sum = RegionReport.Sum([empty, report, empty]);

        Assert.All(typeof(RegionReport).GetProperties(), part =>
        {
            Assert.NotEqual(part.GetValue(empty), part.GetValue(report));
            Assert.Equal(part.GetValue(report), part.GetValue(sum));
        });
    }

    [Fact]
    public void The_walls_that_are_kept_are_the_nearest_and_the_first_of_equals() => Property.Holds(Gen.Int[1, 8].Array[0, 12], 200, distances =>
    {
        var person = new Person();
        var search = new NearestWallSearch(ref person);
        foreach (var (number, tenths) in distances.Index())
        {
            search.Offer(number, new(tenths * 0.1f, -1), new(tenths * 0.1f, 1));
        }

        float range = search.Finish();
        int[] nearest =
        [
            .. Enumerable.Range(0, distances.Length).OrderBy(number => distances[number]),
            .. Enumerable.Repeat(Person.None, NearestWalls.Count + 1),
        ];
        Assert.Equal(nearest.AsSpan(0, NearestWalls.Count), person.Walls);
        Assert.True(nearest[NearestWalls.Count] < 0 || range < distances[nearest[NearestWalls.Count]] * 0.1f);
    });

    [Fact]
    public void A_cut_turns_only_when_the_crowd_has_become_much_longer_the_other_way()
    {
        var partition = new Partition(new(new(0, 99, 0, 99), 1), regions: 2);
        Assert.Equal([true, true, false, false], [IsUpright(50, 48), IsUpright(48, 50), IsUpright(20, 50), IsUpright(50, 48)]);

        bool IsUpright(int width, int height) =>
            partition.Cut([.. Enumerable.Range(0, 100 * 100).Select(tile => tile % 100 < width && tile / 100 < height ? 5 : 0)])[0].Top == 100;
    }

    private static RunState Run(World world, bool wakesEverybody)
    {
        var planner = new TickPlanner(world, new() { Regions = 1, Sample = 0 }, workers: 1);
        var arbiter = new ClaimArbiter(world, new());
        var region = new Region(0, world, world.NewRouteCache(), new Recorder(0), VectorLanes.Widest);
        var plan = planner.Opening();
        for (planner.AddReport(plan, region.Populate(plan)); planner.Status == RunStatus.Running; planner.AddReport(plan, region.FinishStep(plan)))
        {
            region.SendBorders(null);
            plan = planner.Next(planner.NeedsArbiter ? arbiter.Settle(planner.State.Tick, planner.State.Claims) : null);
            foreach (ref var person in region.People.All)
            {
                person.WakeTick = wakesEverybody ? 0 : person.WakeTick;
            }

            region.BeginStep(plan);
        }

        return planner.State;
    }
}
