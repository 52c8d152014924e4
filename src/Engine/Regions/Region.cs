using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.OpenGround;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;

namespace DistCrowd.Engine.Regions;

/// <summary>One part of the plan and the people in it. Only one thread at a time may use it.</summary>
internal sealed class Region
{
    private readonly World _world;
    private readonly Scene _scene;
    private readonly IMover _model;
    private readonly IFooting _footing;
    private readonly Decisions _decisions;
    private readonly Entrances _entrances;
    private readonly Meters _meters;
    private readonly Borders _borders;
    private List<Person> _newcomers = [];
    private bool _isArranged;

    public Region(int number, World world, RouteAtlas atlas, IRecorder recorder, int lanes)
    {
        _world = world;
        _scene = new(world, new(world, atlas));
        _model = world.Model.CreateMover(lanes);
        _scene.Navigator.Compass = _model.Compass;
        _meters = new(_scene, recorder);
        _footing = world.PlaneWalls is { } walls ? new PlaneFooting(_scene, _meters, walls) : new Footing(_scene, _meters);
        _decisions = new(_scene, _footing);
        _borders = new(number, world.Tiles, world.Reach);
        _entrances = new(_scene, _borders);
        Rounds = new(_scene, _borders, _model);
    }

    public Rounds Rounds { get; }

    /// <summary>For whoever times the tick; the engine has no clock.</summary>
    public Action<TickPhase>? PhaseEnded { get; init; }

    public World World => _world;

    /// <summary>Places the crowds that start here, and reads the meters at time 0.</summary>
    public RegionReport Populate(Directives news)
    {
        Hear(news);
        _entrances.PlaceCrowds();
        _world.Shared.RunTasks(_scene);
        return _meters.Read(news, _scene.Tick);
    }

    /// <summary>Takes up people from a checkpoint, wherever they are; sending the borders gets them to their regions.</summary>
    public RegionReport Restore(Directives news, IEnumerable<Roster> rosters)
    {
        Hear(news);
        foreach (var roster in rosters)
        {
            _scene.People.Add(roster.People, roster.Memory);
        }

        return _scene.Report;
    }

    /// <summary>Ghosts included; to be read between ticks, once all border messages are in.</summary>
    public People People => _scene.People;

    /// <summary>Those from which messages usually come. After a new cut, or a leap, one may come from any.</summary>
    public int[] Neighbors => _borders.Neighbors;

    /// <summary>The part of the next tick that needs no directives, and so may be done early. A message that comes afterwards only has it done again.</summary>
    public void Arrange()
    {
        if (!_isArranged)
        {
            _scene.People.Arrange();
            _isArranged = true;
        }
    }

    /// <summary>A tick is this, then the model's <see cref="Rounds"/> if it has any, and then <see cref="FinishStep"/>.</summary>
    public void BeginStep(Directives news)
    {
        Arrange();
        _isArranged = false;
        Rounds.Begin();
        Hear(news);
        _newcomers = _entrances.Admit(news.Invitations);
        PhaseEnded?.Invoke(TickPhase.Arrange);
        _decisions.Take(news);
        PhaseEnded?.Invoke(TickPhase.Decide);
        _model.Move(_scene);
    }

    public RegionReport FinishStep(Directives news)
    {
        PhaseEnded?.Invoke(TickPhase.Move);
        _scene.Deferred.Release();
        _footing.Confine();
        PhaseEnded?.Invoke(TickPhase.Confine);
        _entrances.Welcome(_newcomers);
        _world.Shared.RunTasks(_scene);
        return _meters.Read(news, _scene.Tick + 1);
    }

    /// <summary>Ends a tick. A new division of the plan takes effect here.</summary>
    public BorderMessage[] SendBorders(Territory[]? territories)
    {
        if (territories is not null)
        {
            _borders.Redraw(territories);
        }

        return _borders.Send(_scene.People);
    }

    /// <summary>Takes a message that another region sent at the end of the last tick. Their order does not matter. Returns how many have come to stay.</summary>
    public int Receive(ReadOnlyMemory<byte> payload)
    {
        _isArranged = false;
        return Outbox.Read(payload, _scene.People);
    }

    private void Hear(Directives news)
    {
        _scene.Begin(news);
        if (news.Situation is { } situation)
        {
            _scene.Navigator.Follow(_scene.Situation = situation);
        }

        if (news.Coming is { } coming)
        {
            _scene.Navigator.Expect(coming);
        }

        if (news.IsOpening)
        {
            _borders.Redraw(news.Territories!);
        }
    }
}
