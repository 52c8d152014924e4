using System.Collections.Concurrent;

namespace DistCrowd.Analysis.Measures;

/// <summary>Lets another core make the next frames while this one is measured.</summary>
internal static class ReadingAhead
{
    /// <summary>Frames differ in the work that they take, so a few wait in between, as long as they are small.</summary>
    public static int Depth(int people) => Math.Clamp(500_000 / Math.Max(1, people), 1, 8);

    /// <summary>Beside those that wait, one item is being made and one is in use.</summary>
    public static IEnumerable<T> ReadAhead<T>(this IEnumerable<T> source, int depth)
    {
        using var waiting = new BlockingCollection<T>(depth);
        using var enough = new CancellationTokenSource();

        // On a thread of its own: it waits much, and would hold up one of the few that the pool starts with.
        var reading = Task.Factory.StartNew(Read, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            foreach (var item in waiting.GetConsumingEnumerable())
            {
                yield return item;
            }

            reading.GetAwaiter().GetResult();
        }
        finally
        {
            enough.Cancel();
            Task.WaitAny(reading);
        }

        void Read()
        {
            try
            {
                foreach (var item in source)
                {
                    waiting.Add(item, enough.Token);
                }
            }
            finally
            {
                waiting.CompleteAdding();
            }
        }
    }
}
