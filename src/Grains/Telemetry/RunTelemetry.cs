using System.Diagnostics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Grains.Storage;

namespace DistCrowd.Grains.Telemetry;

/// <summary>What one run shows of itself in metrics and traces. It does next to nothing in a process that exports neither.</summary>
internal sealed class RunTelemetry(string run, EngineMetrics engine, CrowdMetrics crowds) : IDisposable
{
    private static readonly TimeSpan ReadEvery = TimeSpan.FromSeconds(0.5);

    private readonly RateWindow _rates = new();
    private readonly EventMarks _events = new();

    /// <summary>Stands in where the run's record does not say when it was made.</summary>
    private readonly DateTime _firstSeenAt = DateTime.UtcNow;

    private CrowdSurveyor? _surveyor;
    private CrowdSurvey? _survey;
    private PlannerReading? _planner;
    private int _epoch;
    private long _readAt;

    public bool IsEnabled => engine.Tick.Enabled;

    public bool IsReadingDue => IsEnabled && Stopwatch.GetElapsedTime(_readAt) >= ReadEvery;

    /// <summary>Of the surveys that this coordinator has seen.</summary>
    public DensePlace? Densest { get; private set; }

    public Activity? StartSpan(string name, string? parent) => ActivityContext.TryParse(parent, null, out var context)
        ? EngineMetrics.Traces.StartActivity(name, ActivityKind.Internal, context)?.SetTag("distcrowd.run", run)
        : null;

    public void BeginEpoch(World world, int epoch, ElementRegistry registry)
    {
        _epoch = epoch;
        if (IsEnabled)
        {
            _surveyor ??= new(world.Venue);
            _events.ExpectScheduled(world, registry);
        }
    }

    public void Expect(LoggedEvent injected, ElementRegistry registry)
    {
        if (IsEnabled)
        {
            _events.Expect(injected, registry);
        }
    }

    /// <summary>An event's tick is the last span in the trace of the request that brought it. After a recovery it comes again, in a later epoch.</summary>
    public async Task ObserveTick(World world, int tick, Func<Task<RegionReport>> step)
    {
        var spans = _events.Apply(tick, world.Clock)
            .ConvertAll(trace => StartSpan("apply event", trace)?.SetTag("distcrowd.tick", tick).SetTag("distcrowd.epoch", _epoch));
        try
        {
            var report = await step();
            if (_surveyor is not null && world.Clock.Strikes(tick + 1, Crowding.Period))
            {
                _survey = _surveyor.Survey(report.Patches, report.Stalled);
                Densest = DensePlace.Denser(Densest, _survey.Peak);
            }
        }
        catch (Exception e)
        {
            spans.ForEach(span => span?.SetStatus(ActivityStatusCode.Error, e.Message));
            throw;
        }
        finally
        {
            spans.ForEach(span => span?.Dispose());
        }
    }

    public void ObservePlanner(World world, TickPlanner planner)
    {
        var state = planner.State;
        var exits = world.Venue.Doors.Where(door => door.IsExit).Select(exit => (exit.Id, IsShut: !state.Situation.Open[exit.Number]));
        _planner = new(world.Clock.Seconds(state.Tick - state.LastProgressTick), planner.Regions, planner.Imbalance, [.. exits]);
    }

    /// <summary>The last survey may be seconds old, and would show a queue in a venue where everybody has finished.</summary>
    public async Task SurveyCompleted(World world, RunStore store, Commit last)
    {
        if (_surveyor is null)
        {
            return;
        }

        var peopleByPatch = new int[world.Venue.Ground.PatchAreas.Length];
        await store.ReadPeople(run, last, people =>
        {
            foreach (ref readonly var person in people)
            {
                if (person.Presence == Presence.Own)
                {
                    peopleByPatch[world.Venue.Ground.Cells[person.Cell].Patch]++;
                }
            }
        });
        _survey = _surveyor.Survey(peopleByPatch.Select((people, patch) => new PatchLoad(patch, people, Hindrance: 0)), stalled: 0);
    }

    public void Publish(RunSummary summary, RunRecord record)
    {
        _readAt = Stopwatch.GetTimestamp();
        crowds.Show(run, new(summary)
        {
            CreatedAt = record.CreatedAt ?? _firstSeenAt,
            Rates = _rates.Add(summary),
            Survey = _survey,
            Densest = DensePlace.Denser(record.Densest, Densest),
            Planner = _planner,
            Events = _events.Applied,
        });
    }

    /// <summary>The run has been deleted.</summary>
    public void Forget() => crowds.Drop(run);

    /// <summary>A run that has not ended may go on under another silo, which then speaks for it.</summary>
    public void Dispose() => crowds.DropUnlessEnded(run);
}
