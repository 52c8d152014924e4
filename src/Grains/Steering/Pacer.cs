using System.Diagnostics;

namespace DistCrowd.Grains.Steering;

/// <summary>Holds a run to so many simulated seconds a second.</summary>
internal sealed class Pacer(double? pace, double timeStep)
{
    /// <summary>Seconds of delay that a run may make up for, which covers the timer's coarseness; after a longer hold-up it does not race.</summary>
    private const double Slack = 0.1;

    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private double _due;

    /// <summary>Waits until the next tick is due, or for a short while if that is far off; true if it is due.</summary>
    public async ValueTask<bool> IsDue()
    {
        if (pace is not { } rate)
        {
            return true;
        }

        double wait = _due + timeStep / rate - _wall.Elapsed.TotalSeconds;
        if (wait > 0)
        {
            await Task.Delay((int)Math.Ceiling(1000 * Math.Min(wait, Slack)));
            return false;
        }

        _due += timeStep / rate + Math.Max(0, -wait - Slack);
        return true;
    }
}
