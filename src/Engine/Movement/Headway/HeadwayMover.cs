using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>Deals those of a region's people who are awake to the lanes of the headway kernel, and writes the outcome back.</summary>
internal sealed class HeadwayMover<T>(float reach, float timeStep, Dozing dozing, Column<int> motivations, Column<float> backings) : IMover
    where T : unmanaged, IWide<T>
{
    /// <summary>A block reaches over at most so many of the sorted people, since each of its lanes looks at all who are near any.</summary>
    private const int WidestBlock = 96;

    private readonly HeadwayKernel<T> _kernel = new(reach, timeStep);

    /// <summary>Each lane's index in the region's table.</summary>
    private readonly int[] _indexes = new int[T.Lanes];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(MoveContext context)
    {
        var people = context.People;
        var bodies = Bodies.Begin(people, backings, dozing, context.Tick);
        var blocks = people.Blocks(T.Lanes);
        for (int next = 0; bodies.AwakeFrom(next, T.Lanes, people) is { IsEmpty: false } awake;)
        {
            var places = awake[..CountInBlock(awake, blocks)];
            next += places.Length;
            blocks.Cover(places[0], places[^1]);
            var (numbers, motivation) = ReadLanes(people, places);
            _kernel.Take(people.WithSpare, _indexes, places.Length);

            // Whether those who stand are moved aside depends on all who are within reach.
            bool anyoneWalks = _kernel.AnyoneWalks;
            blocks.Look(anyoneWalks ? _kernel.FarthestSight : reach);
            bodies.FillTo(blocks.Current.Near[2].End, people);
            if (anyoneWalks || bodies.AnyoneMovesNear(blocks.Current))
            {
                _kernel.Step(bodies, blocks.Current, numbers, context.Walls, motivation);
            }
            else
            {
                _kernel.StandStill();
            }

            _kernel.Give(people.WithSpare, _indexes);
            WriteBack(people, places.Length);
        }
    }

    /// <summary>How many of the next who are awake go into one block. They must be in one strip.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CountInBlock(ReadOnlySpan<int> awake, in Blocks blocks)
    {
        int count = awake.Length;
        while (awake[count - 1] - awake[0] >= WidestBlock || !blocks.AreInOneStrip(awake[0], awake[count - 1]))
        {
            count--;
        }

        return count;
    }

    /// <summary>Notes where each lane's person lies. Gives their place in the region's order, and their motivation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (T Places, T Motivations) ReadLanes(PersonTable people, ReadOnlySpan<int> places)
    {
        LaneRow numbers = default, values = default;
        var order = people.Order;
        for (int lane = 0; lane < places.Length; lane++)
        {
            int index = _indexes[lane] = order[places[lane]];
            numbers[LaneRow.Index(lane)] = places[lane];
            values[LaneRow.Index(lane)] = BitConverter.Int32BitsToSingle(motivations.Of(people.Row(index)));
        }

        for (int idle = places.Length; idle < T.Lanes; idle++)
        {
            _indexes[idle] = people.All.Length;
        }

        return (T.Load(numbers), T.Load(values));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteBack(PersonTable people, int count)
    {
        LaneRow backing = default;
        T.Store(_kernel.Backing, ref backing);
        var all = people.All;
        for (int lane = 0; lane < count; lane++)
        {
            int index = _indexes[lane];
            ref float kept = ref backings.Of(people.Row(index));
            dozing.NoteStep(ref all[index], backingGained: backing[LaneRow.Index(lane)] - kept);
            kept = backing[LaneRow.Index(lane)];
        }
    }
}
