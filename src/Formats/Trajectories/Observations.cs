namespace DistCrowd.Formats.Trajectories;

/// <summary>Where a person was seen at a time, in seconds and metres.</summary>
internal readonly record struct Sighting(double Time, double X, double Y, double Z);

/// <summary>One person's sightings, in order of time.</summary>
internal sealed record ObservedPerson(int Id, Sighting[] Sightings);

/// <summary>Trajectories from a file that is not ours, such as an experiment's.</summary>
/// <param name="FrameRate">Frames a second; null for a table of times.</param>
/// <param name="People">In order of id.</param>
internal sealed record Observations(double? FrameRate, ObservedPerson[] People)
{
    /// <summary>The same sightings by time, as a run's trajectories are read.</summary>
    public IEnumerable<TrajectoryFrame> Frames() => People
        .SelectMany(person => person.Sightings.Select(seen => (seen.Time, Sample: new Sample(person.Id, seen.X, seen.Y, seen.Z))))
        .GroupBy(entry => entry.Time, entry => entry.Sample).OrderBy(frame => frame.Key).Select(frame => new TrajectoryFrame(frame.Key, [.. frame]));
}

internal enum LengthUnit
{
    M = 1,
    Cm = 100,
    Mm = 1000,
}
