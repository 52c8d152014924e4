using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Movement.Contact;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Regions.Deciding;
using DistCrowd.Engine.Regions.Stepping;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions;

/// <summary>One part of the plan and the people in it. Only one thread at a time may use it.</summary>
internal sealed class Region
{
    private readonly RegionState _state;
    private readonly DecisionContext _decisionContext;
    private readonly MoveContext _moveContext;
    private readonly Inbox _inbox;
    private readonly Arrivals _arrivals;
    private readonly WakeList _wakeList;
    private readonly FallenPeople? _fallen;
    private readonly DecisionStage _decisions;
    private readonly RouteStage _routes;
    private readonly AdjustStage _facilities;
    private readonly WallStage _walls;
    private readonly TerrainSpeed _terrain;
    private readonly IMover _model;
    private readonly ContactStage? _contact;
    private readonly IStepIntegrator _ground;
    private readonly Meters _meters;
    private readonly Borders _borders;
    private bool _isArranged;

    public Region(int number, World world, RouteCache cache, IRecorder recorder, int lanes)
    {
        var setup = world.Setup;
        World = world;
        _state = new(setup);
        _model = world.Model.CreateMover(lanes);
        var navigator = new Navigator(setup, cache) { Compass = _model.Compass };
        _decisionContext = new(_state, navigator);
        _moveContext = new(_state);
        _contact = world.Contact is { } contact ? new(contact, _moveContext) : null;
        _meters = new(_decisionContext, setup, world.Gauges, recorder, readsDoors: number == 0);
        _ground = setup.PlaneWalls is { } planeWalls
            ? new PlaneStepIntegrator(_decisionContext, _meters, planeWalls)
            : new StepIntegrator(_decisionContext, setup, _meters);
        _borders = new(number, world.Tiles, setup.Reach);
        _arrivals = new(_decisionContext, world, _borders);
        _inbox = new(setup.Shared.Resources);
        _wakeList = new(_state, _inbox, setup.PlaneWalls is null ? new(setup.RouteGraph, navigator) : null);
        _fallen = setup.Atmosphere is null ? null : new(People);
        _decisions = new(_decisionContext, world.Behavior, _inbox, Steer);
        _routes = new(navigator);
        _facilities = new(_decisionContext, setup.Shared.Adjusters);
        _walls = new(_ground);
        _terrain = new(_decisionContext, setup.Chance);
        Rounds = new(_moveContext, _borders, _model, world.Model.Rounds);
    }

    public World World { get; }

    public Rounds Rounds { get; }

    /// <summary>Ghosts included; to be read between ticks, once all border messages are in.</summary>
    public PersonTable People => _state.People;

    /// <summary>Those from which messages usually come. After a new cut, or a teleport, one may come from any.</summary>
    public int[] Neighbors => _borders.Neighbors;

    /// <summary>For whoever times the tick; the engine has no clock.</summary>
    public Action<TickPhase>? PhaseEnded { get; init; }

    /// <summary>
    /// A tick up to the model's moves. Then come the model's <see cref="Rounds"/>, if it has any, in which regions exchange messages;
    /// and then <see cref="FinishStep"/>.
    /// </summary>
    public void BeginStep(TickPlan plan)
    {
        Arrange();
        Begin(plan);
        _arrivals.FindRoom(plan.Arrivals);
        PhaseEnded?.Invoke(TickPhase.Arrange);

        while (_wakeList.Next(out var batch))
        {
            _decisionContext.Navigator.BeginBatch();
            _fallen?.TakeOutOf(ref batch);
            ulong people = _decisions.Decide(ref batch);
            Steer(ref batch, people);
        }

        PhaseEnded?.Invoke(TickPhase.Decide);
        _model.Move(_moveContext);
    }

    public RegionReport FinishStep(TickPlan plan)
    {
        _contact?.Resolve();
        _fallen?.HoldStill();
        PhaseEnded?.Invoke(TickPhase.Move);
        _state.Changes.Apply();
        _ground.Confine();
        PhaseEnded?.Invoke(TickPhase.Confine);

        _arrivals.Enter();
        RunTasks();
        return _meters.Read(plan, _state.Tick + 1);
    }

    /// <summary>Places the crowds that start here, and reads the meters at time 0.</summary>
    public RegionReport Populate(TickPlan plan)
    {
        Follow(plan);
        _arrivals.PlaceCrowds();
        RunTasks();
        return _meters.Read(plan, _state.Tick);
    }

    /// <summary>Takes up people from a checkpoint, wherever they are; sending the borders gets them to their regions.</summary>
    public RegionReport Restore(TickPlan plan, IEnumerable<PersonRows> stored)
    {
        Follow(plan);
        foreach (var rows in stored)
        {
            People.Add(rows.People, rows.ColumnsAs(World.Setup.Columns));
        }

        return _state.Report;
    }

    /// <summary>
    /// Sorts the people, so that neighbours can be found. It needs no plan, and so may be done early;
    /// a message that comes afterwards only has it done again.
    /// </summary>
    public void Arrange()
    {
        if (!_isArranged)
        {
            People.Arrange(inMemoryToo: World.Model.NeedsSortedMemory);
            _isArranged = true;
        }
    }

    /// <summary>What completes the counts of those who are still here, should the run end at this tick. It is to be read between ticks.</summary>
    public CountLog CloseCounts(int tick) => _meters.CloseCounts(tick);

    /// <summary>Ends a tick. A new division of the plan takes effect here.</summary>
    public BorderMessage[] SendBorders(Territory[]? territories)
    {
        if (territories is not null)
        {
            _borders.Redraw(territories);
        }

        return _borders.Send(People);
    }

    /// <summary>
    /// Takes a message that another region sent at the end of the last tick. Their order does not matter. Returns how many have come to stay.
    /// </summary>
    public int Receive(ReadOnlyMemory<byte> payload)
    {
        _isArranged = false;
        return Outbox.Read(payload, People);
    }

    /// <summary>From what people have decided to the velocity that they would like.</summary>
    private void Steer(ref Batch batch, ulong people)
    {
        _routes.Steer(batch, people);
        _facilities.Adjust(ref batch, people);
        _walls.Look(batch, people);
        _terrain.Adjust(batch.People, people);
    }

    private void Begin(TickPlan plan)
    {
        _isArranged = false;
        Follow(plan);
        Rounds.Begin();
        _inbox.Fill(plan.Answers);
        _wakeList.Begin();
        _decisionContext.Navigator.ForgetLinks();
        _state.Changes.Hold();
    }

    private void Follow(TickPlan plan)
    {
        _state.Begin(plan);
        _decisionContext.Navigator.FollowSmoke(plan.Tick);
        if (plan.Situation is { } situation)
        {
            _decisionContext.Navigator.Follow(situation);
        }

        if (plan.Coming is { } coming)
        {
            _decisionContext.Navigator.Expect(coming);
        }

        if (plan.IsOpening)
        {
            _borders.Redraw(plan.Territories!);
        }
    }

    private void RunTasks()
    {
        foreach (var task in World.Setup.Shared.Tasks)
        {
            task.Run(_decisionContext);
        }
    }
}
