using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>Deals those of a region's people who are awake to the lanes of the headway kernel, and writes the outcome back.</summary>
internal sealed class HeadwayMover<T>(float reach, float timeStep, Dozing dozing, HeadwayColumns columns) : IMover
    where T : unmanaged, IWide<T>
{
    /// <summary>A block reaches over at most so many of the sorted people, since each of its lanes looks at all who are near any.</summary>
    private const int WidestBlock = 96;

    private readonly HeadwayKernel<T> _kernel = new(reach, timeStep);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(MoveContext context)
    {
        var people = context.People;
        var bodies = Bodies.Begin(people, columns, dozing, context.Tick);
        var blocks = people.Blocks(T.Lanes);
        var awake = bodies.Awake;
        for (int first = 0; bodies.AwakeFrom(first, T.Lanes, people) is { IsEmpty: false } places;)
        {
            int count = CountInBlock(places, blocks);
            blocks.Cover(places[0], places[count - 1]);
            var indexes = awake.IndexesFrom(first);
            _kernel.Take(people.WithSpare, indexes, count);

            // Whether those who stand are moved aside depends on all who are within reach.
            bool anyoneWalks = _kernel.AnyoneWalks;
            blocks.Look(anyoneWalks ? _kernel.FarthestSight : reach);
            bodies.FillTo(blocks.Current.Near[2].End, people);
            if (anyoneWalks || bodies.AnyoneMovesNear(blocks.Current))
            {
                _kernel.Step(bodies, blocks.Current, awake.PlacesFrom<T>(first), context.Walls, awake.MotivationsFrom<T>(first));
            }
            else
            {
                _kernel.StandStill();
            }

            WriteBack(people, indexes[..count], awake.BackingsFrom<T>(first));
            _kernel.Give(people.WithSpare, indexes);
            first += count;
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

    /// <summary>Writes what the lanes do not hold: each person's backing, and how long they have stood still.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    private void WriteBack(PersonTable table, ReadOnlySpan<int> indexes, in T backingBefore)
    {
        Unsafe.SkipInit(out LaneRow backing);
        T.Store(_kernel.Backing, ref backing);
        uint still = dozing.StillLanes(_kernel.People, _kernel.Backing - backingBefore);
        var people = table.All;
        var backings = columns.Backings.In(table);
        for (int lane = 0; lane < indexes.Length; lane++)
        {
            ref var person = ref people[indexes[lane]];
            ref float kept = ref backings[indexes[lane]];
            person.StillTicks = (byte)(Dozing.OneMore(person.StillTicks) * ((still >> lane) & 1));
            kept = backing[LaneRow.Index(lane)];
        }
    }
}
