using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>
/// Fetches what a batch of people will read when they take their bearings and look at the walls. One look follows a chain of
/// four or five places in memory, each of them far away; link by link for the whole batch, those waits overlap.
/// </summary>
internal sealed class Foresight(RouteGraph graph, Navigator navigator)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(ReadOnlySpan<Person> batch, ulong lookers)
    {
        var ground = graph.Ground;
        foreach (int looker in new BitSet(lookers))
        {
            int cell = batch[looker].Cell;
            Cache.Expect(in ground.Cells[cell]);
            ground.NearWalls.Expect(cell);
            graph.JutsOf.Expect(cell);
        }

        foreach (int looker in new BitSet(lookers))
        {
            int cell = batch[looker].Cell;
            ground.ExpectSides(cell);
            Cache.Expect(in graph.Nodes[ground.Cells[cell].FirstSide]);
            Cache.Expect(in MemoryMarshal.GetReference(ground.NearWalls[cell]));
            Cache.Expect(in MemoryMarshal.GetReference(graph.JutsOf[cell]));
        }

        foreach (int looker in new BitSet(lookers))
        {
            int cell = batch[looker].Cell;
            navigator.FieldInUse(batch[looker])?.Expect(cell);
            foreach (int wall in ground.NearWalls[cell])
            {
                Cache.Expect(in ground.Walls[wall]);
            }
        }
    }
}
