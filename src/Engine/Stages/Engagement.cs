using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Stages;

/// <summary>What a column holds of a person's dealings with a facility. In a large venue, nearly everybody has none.</summary>
internal interface IEngagement
{
    bool IsEngaged { get; }
}

internal static class Engagement
{
    /// <summary>The set of a batch's people, ghosts too, who have such dealings. It reads the column alone, which is far quicker than asking each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ulong EngagedIn<T>(this Column<T> column, Span<Person> batch, StageContext context)
        where T : unmanaged, IEngagement
    {
        var values = column.In(context.People);
        int first = context.People.IndexOf(ref batch[0]);
        ulong engaged = 0;
        for (int index = first + batch.Length - 1; index >= first; index--)
        {
            values.Prefetch(index + Batch.Size);
            engaged = BitSet.Push(engaged, values[index].IsEngaged);
        }

        return engaged;
    }
}
