using System.Text;
using DistCrowd.Engine.Measuring;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Scenarios;
using DistCrowd.Formats.Text;
using DistCrowd.Formats.Trajectories;

namespace DistCrowd.Formats.Results;

/// <summary>Merges the regions' recordings into the results folder, one stretch of the run at a time.</summary>
internal sealed class ResultsWriter(ResultsFolder folder, World world, RunOptions options, Action<RunSummary>? writeMore = null) : IDisposable
{
    private readonly CsvWriter _crossings = new(File.Create(folder[ResultsFolder.Crossings]), "time,line,person,direction");
    private readonly CsvWriter _areas = new(File.Create(folder[ResultsFolder.Areas]), "time,area,count,density,speed");
    private readonly TrajectoryWriter _trajectories = new(
        File.Create(folder[ResultsFolder.Trajectories]),
        world.Venue.Origin,
        world.Clock,
        options.SampleInterval(world));
    private readonly TrajectoryWriter? _motion = MotionEncoder.IsRecorded(world)
        ? new(File.Create(folder[ResultsFolder.Motion]), default, world.Clock, options.SampleInterval(world))
        : null;
    private readonly ForceWriter _forces = new(folder, world);
    private readonly List<StoredCounts?> _counts = [];
    private Outcome?[] _outcomes = new Outcome?[world.Population.Count];
    private StoredCounts?[] _closingCounts = [];
    private int _nextTick;

    /// <summary>Takes what all regions recorded from the end of the last stretch up to a tick.</summary>
    public void Add(int lastTick, IReadOnlyList<Recording> recordings)
    {
        Crossing[] crossings = [.. recordings.SelectMany(recording => recording.Crossings.ToArray<Crossing>())];
        foreach (var crossing in crossings.OrderBy(crossing => (crossing.Tick, crossing.Line, crossing.Person)))
        {
            _crossings.Seconds(Seconds(crossing.Tick)).Text(world.Venue.Lines[crossing.Line].Id).Number(crossing.Person).Number((int)crossing.Towards).EndRow();
        }

        foreach (var recording in recordings)
        {
            Array.ForEach(recording.Outcomes.ToArray<Outcome>(), outcome => _outcomes[outcome.Id] = outcome);
            Array.ForEach(recording.Trajectories, _trajectories.Add);
            Array.ForEach(recording.Motion ?? [], block => _motion!.Add(block));
            _counts.Add(recording.Counts);
        }

        _closingCounts = [.. recordings.Select(recording => recording.ClosingCounts)];
        _forces.Add(lastTick, recordings);
        _trajectories.EndStretch(lastTick);
        _motion?.EndStretch(lastTick);
        WriteAreas(lastTick, recordings.SelectMany(recording => recording.Readings.ToArray<AreaReading>()).ToLookup(reading => (reading.Tick, reading.Area)));
    }

    /// <summary>Takes people who are still there at the end.</summary>
    public void AddRemaining(ReadOnlySpan<Person> people)
    {
        foreach (ref readonly var person in people)
        {
            if (person.Presence == Presence.Own)
            {
                _outcomes[person.Id] = Outcome.Of(person);
            }
        }
    }

    /// <summary>The summary is written last, so the other files are whole by the time it says that the run has ended.</summary>
    public void Finish(RunSummary summary, IEnumerable<LoggedEvent> events)
    {
        _trajectories.Finish();
        _motion?.Finish();
        _forces.Finish();
        Dispose();
        WritePeople();
        folder.DeleteDerivedFiles();
        WriteCounts();
        folder.Write(
            ResultsFolder.Events,
            Encoding.UTF8.GetBytes(EventList.ToJson(events.Where(logged => logged.Tick < summary.Ticks || logged.Spawns), world.Clock)));

        // The report is about to need the room.
        _outcomes = [];
        _counts.Clear();
        _closingCounts = [];
        writeMore?.Invoke(summary);
        folder.Write(summary);
    }

    public void Dispose()
    {
        _crossings.Dispose();
        _areas.Dispose();
        _forces.Dispose();
        _trajectories.Dispose();
        _motion?.Dispose();
    }

    private double? Seconds(int? tick) => tick >= 0 ? world.Clock.Seconds(tick.Value) : null;

    private void WriteCounts()
    {
        _counts.AddRange(_closingCounts);

        // Where a stretch lacks its counts there are none, since those of a part of the run would pass for the whole.
        if (!_counts.Contains(null))
        {
            var counts = RunCounts.Of(StoredCounts.Join([.. _counts.OfType<StoredCounts>()]));
            counts.Write(folder);
            if (world.Setup.Atmosphere is { } atmosphere)
            {
                ExposureFile.Write(folder, atmosphere, counts.Exposures);
            }
        }
    }

    private void WriteAreas(int lastTick, ILookup<(int, int), AreaReading> readings)
    {
        for (; _nextTick <= lastTick; _nextTick++)
        {
            foreach (var (number, area) in world.Clock.Strikes(_nextTick, 1) ? world.Gauges.Areas.Index() : [])
            {
                int count = readings[(_nextTick, number)].Sum(reading => reading.Count);
                double? speed = count == 0 ? null : readings[(_nextTick, number)].Sum(reading => reading.Speeds) / 1000.0 / count;
                _areas.Seconds(Seconds(_nextTick)).Text(area.Id).Number(count).Number(count / area.Size, 4).Number(speed, 3).EndRow();
            }
        }
    }

    private void WritePeople()
    {
        using var csv = new CsvWriter(File.Create(folder[ResultsFolder.People]), "id,crowd,profile,entered,started,finished,exit,distance");
        foreach (var cohort in world.Population.Cohorts)
        {
            for (int id = cohort.FirstId; id < cohort.FirstId + cohort.Count; id++)
            {
                var outcome = _outcomes[id];
                csv.Number(id).Text(cohort.Settings.Id).Text(cohort.ProfileOf(id).Name)
                    .Seconds(Seconds(outcome?.Entered)).Seconds(Seconds(outcome?.Started)).Seconds(Seconds(outcome?.Finished))
                    .Text(outcome?.Exit >= 0 ? world.Venue.Lines[outcome.Value.Exit].Id : null).Number(outcome?.Distance, 2).EndRow();
            }
        }
    }
}
