using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Facilities.Events;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Movement.Contact;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Scenarios;

/// <summary>An event with the tick at which it takes effect.</summary>
internal readonly record struct TimedChange(int Tick, Change Change);

/// <summary>A compiled scenario. It is read-only, so all regions in a process share one.</summary>
internal sealed class World(Scenario scenario, RunSetup setup, World? earlier)
{
    /// <summary>Goes up once for each release in which the same scenario gives other bits. Runs that earlier versions left are taken up.</summary>
    public const int EngineVersion = 2;

    public Scenario Scenario => scenario;

    /// <summary>The part that the stages of a tick see.</summary>
    public RunSetup Setup => setup;

    /// <summary>The world without the last crowd that was injected into the run; null if none was.</summary>
    public World? Earlier => earlier;

    /// <summary>The world of the scenario file alone.</summary>
    public World Planned => Earlier?.Planned ?? this;

    public int InjectedCrowds => Earlier?.InjectedCrowds + 1 ?? 0;

    public Clock Clock => Setup.Clock;

    public Chance Chance => Setup.Chance;

    public Venue Venue => Setup.Venue;

    public RouteGraph RouteGraph => Setup.RouteGraph;

    public Population Population => Setup.Population;

    public Destinations Destinations => Setup.Destinations;

    public Traits Traits => Setup.Traits;

    /// <inheritdoc cref="RunSetup.Reach"/>
    public float Reach => Setup.Reach;

    public Names Signals => EventScope.Signals;

    public PlanGrid Tiles => Setup.Tiles;

    public required CompiledGround Ground { get; init; }

    public required Stand[] Stands { get; init; }

    public required StateMachine Behavior { get; init; }

    public required IModel Model { get; init; }

    /// <summary>Null if nobody can ever push.</summary>
    public ContactModel? Contact => Gauges.Contact;

    public required Gauges Gauges { get; init; }

    /// <summary>Those that the scenario states.</summary>
    public required TimeLimit[] TimeLimits { get; init; }

    public required IngressPlan Ingress { get; init; }

    /// <summary>What an event, scheduled or injected, may name.</summary>
    public required EventContext EventScope { get; init; }

    /// <summary>The scenario's own events.</summary>
    public required TimedChange[] Events { get; init; }

    /// <summary>The builds of the plug-ins that the scenario uses, if any. A run is only ever stepped with those that started it.</summary>
    public required string? Plugins { get; init; }

    /// <summary>Throws <see cref="BadInputException"/> with these and all further problems, if there are any.</summary>
    public static World Compile(Scenario scenario, Problems problems, CompiledGround? ground = null)
    {
        var world = WorldCompiler.Compile(scenario, problems, ground);
        problems.ThrowIfAny();
        return world;
    }

    /// <summary>
    /// This world with one more crowd. Until that crowd comes the two give the same bits, so a run can change over at any
    /// checkpoint before then, and its replay can have the crowd from the start. Throws <see cref="BadInputException"/> if that would not hold.
    /// </summary>
    public World With(SpawnEvent spawn, Problems problems)
    {
        if (Venue.Plane is not null || spawn.Crowd.Escorts is not null || InjectedCrowds >= Limits.InjectedCrowds)
        {
            problems.Add(
                spawn.Place,
                $"a run of a JSON scenario takes at most {Limits.InjectedCrowds} injected crowds, "
                + $"none of them with \"escorts\", and a Menge project takes none.");
            problems.ThrowIfAny();
        }

        var grown = WorldCompiler.Compile(Scenario with { Events = [.. Scenario.Events, spawn] }, problems, Ground, this);
        bool needsMore = grown.Setup.Columns.Words != Setup.Columns.Words || grown.Reach != Reach;
        if (problems.Count == 0 && needsMore)
        {
            problems.Add(
                spawn.Place,
                $"crowd \"{spawn.Crowd.Id}\" needs what the run was not set up for: groups, or a wider, faster or other kind of person. "
                + $"Give the scenario a crowd of this profile, even with a \"count\" of 0, or a group.");
        }

        problems.ThrowIfAny();
        return grown;
    }

    public TimedChange Schedule(RunEvent scheduled, Problems problems) => WorldCompiler.Schedule(scheduled, EventScope, Clock, problems);

    /// <param name="background">Takes work that may be done ahead of need; null to do everything on demand.</param>
    public RouteCache NewRouteCache(Action<Action>? background = null) => new(Venue, Ground.Routes, background);
}
