namespace DistCrowd.Analysis.Measures;

/// <summary>Lets a second core unpack the next frame while this one is measured.</summary>
internal static class ReadingAhead
{
    public static IEnumerable<T> ReadAhead<T>(this IEnumerable<T> source)
    {
        using var items = source.GetEnumerator();
        var next = Task.Run(items.MoveNext);
        try
        {
            while (next.GetAwaiter().GetResult())
            {
                var item = items.Current;
                next = Task.Run(items.MoveNext);
                yield return item;
            }
        }
        finally
        {
            // The source must be at rest before it is disposed.
            Task.WaitAny(next);
        }
    }
}
