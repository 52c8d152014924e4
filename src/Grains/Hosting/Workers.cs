using System.Collections.Concurrent;

namespace DistCrowd.Grains.Hosting;

/// <summary>
/// The threads that step regions, first come first served. They are not the thread pool's, so a silo
/// that is busy on every core still answers its probes.
/// </summary>
internal sealed class Workers : IDisposable
{
    private readonly BlockingCollection<Action> _work = [];

    public Workers(int count)
    {
        Count = count;
        for (int i = 0; i < count; i++)
        {
            new Thread(Serve) { IsBackground = true, Name = $"Region worker {i}" }.Start();
        }
    }

    public int Count { get; }

    public Task<T> Run<T>(Func<T> job)
    {
        var done = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        _work.Add(() =>
        {
            try
            {
                done.SetResult(job());
            }
            catch (Exception e)
            {
                done.SetException(e);
            }
        });
        return done.Task;
    }

    /// <summary>For work that nobody waits for here. It must report its own failure to whoever needs its result.</summary>
    public void Post(Action job) => _ = Run(() =>
    {
        job();
        return true;
    });

    public void Dispose() => _work.CompleteAdding();

    private void Serve()
    {
        foreach (var job in _work.GetConsumingEnumerable())
        {
            job();
        }
    }
}
