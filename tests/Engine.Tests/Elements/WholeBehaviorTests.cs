using System.Collections;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Tests.Elements;

public sealed class WholeBehaviorTests
{
    private static readonly string Every = File.ReadAllText(Path.Combine(Repository.Root, "tests", "Support", "every-element.json"));

    [Fact]
    public void A_scenario_with_every_element_gives_one_digest_on_one_and_seven_regions()
    {
        var (world, registry) = (Trial.Compile(Every), new ElementRegistry());
        BehaviorElements.AddTo(registry);
        var kinds = typeof(Element).Assembly.GetTypes().Where(type => type.BaseType == typeof(Element));
        Assert.Empty(kinds.SelectMany(kind => registry.Of(kind).Values).Except(TypesIn(world.Scenario)));

        var (one, seven) = (new Trial(world, new() { Regions = 1 }), new Trial(world, new() { Regions = 7, Lanes = 4 }, threads: 2).ToEnd());
        var visited = new HashSet<string>();
        while (one.Status == RunStatus.Running)
        {
            one.Loop.Step();
            visited.UnionWith(world.Behavior.Names.All.Where(state => one.Count(state) > 0));
        }

        Assert.Equal(["jump"], world.Behavior.Names.All.Except(visited));
        Assert.Equal((RunStatus.Stopped, 55.1, one.ToEnd().Digest), (seven.Status, seven.Seconds, seven.Digest));
    }

    [Fact]
    public void A_scenario_without_these_elements_carries_nothing_for_them()
    {
        var world = Trial.Compile(Layouts.Exit(1, 20));
        Assert.Equal((0, 0, 0, 0), (world.MemoryWords, world.Shared.Desks.Length, world.Shared.Tasks.Length, world.Shared.Tallies));
    }

    [Fact]
    public void The_parade_keeps_its_wedge_slows_in_the_crowd_and_breaks_up_under_stress()
    {
        string parade = File.ReadAllText(Repository.Example("parade.json"));
        var trial = new Trial(Trial.Compile(parade), new() { Regions = 3 });
        var uncapped = new Trial(Trial.Compile(parade.Replace(", \"density\"]", "]", StringComparison.Ordinal)));
        Assert.InRange(Pace(trial.To(6)), 1, 1.21);
        Assert.InRange(Pace(trial.To(19)), 0.2, 0.85 * Pace(uncapped.To(19)));

        Assert.InRange(Misfit(trial.To(60)), 0, 0.5);
        Assert.InRange(trial.To(66).Count("uneasy"), 1, 9);
        Assert.InRange(Misfit(trial.To(72)), 1, 100);
        Assert.All(Band(trial), player => Assert.InRange(player.Speed, 1.7, 1.91));
        Assert.Equal(RunStatus.Completed, trial.ToEnd().Status);

        static Crowds.Person[] Band(Trial trial) => [.. trial.Loop.People().Where(person => person.Cohort == 0)];

        static double Pace(Trial trial) => Band(trial).Average(player => player.Pace);

        // The mean distance from a slot to the player nearest to it.
        static double Misfit(Trial trial)
        {
            var band = Band(trial);
            var (x, y) = (band.Average(player => player.Position.X), band.Average(player => player.Position.Y));
            return trial.World.Scenario.Behavior!.Formations["wedge"].Slots.Average(slot => band.Min(player => double.Hypot(player.Position.X - x - slot.X, player.Position.Y - y - slot.Y)));
        }
    }

    private static IEnumerable<Type> TypesIn(object? value) => value switch
    {
        Settings settings => settings.GetType().GetProperties().Where(property => property.CanWrite).SelectMany(property => TypesIn(property.GetValue(settings))).Append(settings.GetType()),
        IDictionary table => table.Values.Cast<object>().SelectMany(TypesIn),
        Array items => items.Cast<object>().SelectMany(TypesIn),
        _ => [],
    };
}
