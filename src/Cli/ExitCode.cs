using DistCrowd.Engine.Runs;

namespace DistCrowd.Cli;

internal static class ExitCode
{
    public const int Done = 0, Failed = 1, BadInput = 2, Stalled = 3;

    public static int Of(RunStatus status) => status switch { RunStatus.Completed or RunStatus.Stopped => Done, RunStatus.Stalled => Stalled, _ => Failed };
}
