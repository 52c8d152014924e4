using DistCrowd.Silo.Viewing;

namespace DistCrowd.Silo.Tests;

public sealed class ReplayEndTests
{
    [Fact]
    public void The_last_to_leave_is_not_shown_when_the_run_ends_between_two_samples()
    {
        const double Interval = 100;
        var trial = Trial.Run(Layouts.Exit(2, 10), options: new() { Sample = Interval });
        var replay = new Replay(trial.World, trial.Seconds, Interval, _ => trial.Frames.Select(frame => frame with { Regions = new short[frame.People.Length] }), [.. trial.Outcomes.OrderBy(outcome => outcome.Id)], []);
        Assert.NotEmpty(replay.FrameAt(0).Regions.SelectMany(region => region.Parties));
        Assert.Empty(replay.FrameAt(trial.Seconds).Regions.SelectMany(region => region.Parties));
    }
}
