using DistCrowd.Engine.Runs;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Grains.Events;
using DistCrowd.Grains.Steering;
using Orleans.Concurrency;

namespace DistCrowd.Grains.Coordinating;

/// <summary>Events. They are stamped and stored between two ticks, all that have come by then in one write.</summary>
internal sealed partial class CoordinatorGrain
{
    private const int MostLogLetters = 16 << 20;

    private readonly Interlude _interlude = new();
    private readonly List<Submission> _submissions = [];
    private EventJournal _journal = null!;
    private Horizon _horizon = null!;
    private int _briefed;

    /// <summary>The first tick that an event can still change. While the run catches up after a failure, it lies ahead of the regions.</summary>
    private int NextTick(List<LoggedEvent> log) =>
        Math.Max(Math.Max(_horizon.Tick, log.Count == 0 ? 0 : log[^1].Received), _epoch?.Conductor.State.Tick ?? _ledger.Record.Commits.LastOrDefault()?.Tick ?? 0);

    public async Task<Packed<Receipt>> Inject(Immutable<byte[]> json, string key, string? trace)
    {
        using var span = StartSpan("store event", trace);
        var world = await CompiledWorld();
        var submission = await Task.Run(() => Submission.Check(json.Value, key, world, silo.Elements)) with { Trace = span?.Id };
        _submissions.Add(submission);
        using (await _interlude.Enter())
        {
            Submission[] batch = [.. _submissions];
            _submissions.Clear();
            try
            {
                await (batch.Length > 0 ? Admit(batch, world) : Task.CompletedTask);
            }
            catch (Exception e)
            {
                Array.ForEach(batch, waiting => waiting.Answer.TrySetException(e));
            }
        }

        return await submission.Answer.Task;
    }

    private async Task Admit(Submission[] batch, World world)
    {
        List<LoggedEvent> log = [.. await _journal.Read(_ledger.Record.Epoch)];
        int known = log.Count, next = NextTick(log), letters = log.Sum(logged => logged.Json.Length);
        var status = _epoch?.Conductor.Status is { } reached and not RunStatus.Running ? reached : _ledger.Record.Status;
        var places = new List<(Submission Submission, int Index)>();
        foreach (var submission in batch)
        {
            try
            {
                int index = log.FindIndex(logged => logged.Key == submission.Key);
                if (index < 0)
                {
                    RefuseIfEnded(status);
                    log.Add(letters + submission.Json.Length <= MostLogLetters && log.Count < Engine.Scenarios.Limits.Lines
                        ? submission.Stamp(world, next)
                        : throw new RefusedException(Refusal.Conflict, $"The run's log is full: it holds at most {Engine.Scenarios.Limits.Lines} events and {MostLogLetters >> 20} MB."));
                    (index, letters) = (log.Count - 1, letters + submission.Json.Length);
                }

                places.Add((submission, index));
            }
            catch (RefusedException e)
            {
                submission.Answer.SetException(e);
            }
        }

        if (log.Count > known)
        {
            await _journal.Append([.. log[known..]]);
        }

        places.ForEach(place => place.Submission.Answer.SetResult(new(place.Index + 1, world.Clock.Seconds(log[place.Index].Tick), place.Submission.Warnings)));
    }

    /// <summary>Gives a new epoch's conductor the whole log.</summary>
    private async Task BriefAnew(Conductor conductor)
    {
        using var turn = await _interlude.Enter();
        _briefed = 0;
        _traced.Clear();
        await Brief(conductor);
    }

    private async ValueTask Brief(Conductor conductor)
    {
        for (var log = await _journal.Read(_ledger.Record.Epoch); _briefed < log.Count; _briefed++)
        {
            conductor.Add(log[_briefed].Compile(_world!, silo.Elements));
            if (log[_briefed].Trace is not null)
            {
                _traced.Add(log[_briefed]);
            }
        }
    }

    /// <summary>One tick, with every event that has been acknowledged, once the pace allows it; false if it is not yet due.</summary>
    private async Task<bool> StepIfDue(Epoch epoch, Pacer pacer)
    {
        if (epoch.Conductor.State.Tick >= _horizon.Tick && !await pacer.IsDue())
        {
            return false;
        }

        using var turn = await _interlude.Enter();
        await Brief(epoch.Conductor);
        await StepObserved(epoch);
        return true;
    }
}
