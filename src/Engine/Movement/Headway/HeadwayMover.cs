using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>Deals a region's people to the lanes of the headway kernel, and writes the outcome back.</summary>
internal sealed class HeadwayMover<T>(float reach, float timeStep) : IMover
    where T : unmanaged, IWide<T>
{
    private readonly HeadwayKernel<T> _kernel = new(reach, timeStep);
    private readonly HeadwayLanes _lanes = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Move(Scene scene)
    {
        var people = scene.People.All;
        var bodies = Bodies.Begin(people.Length);
        for (var blocks = scene.People.Blocks(T.Lanes); blocks.Advance();)
        {
            ref readonly var block = ref blocks.Current;
            var members = people.Slice(block.First, block.Count);
            bodies.FillTo(block.First + block.Count, people);
            if (!_kernel.Take(members, bodies.All.Slice(block.First, block.Count)))
            {
                continue;
            }

            // Whether those who stand are moved aside depends on all who are within reach.
            bool anyoneWalks = _kernel.AnyoneWalks;
            blocks.Look(anyoneWalks ? _kernel.FarthestSight : reach);
            bodies.FillTo(block.Near[2].End, people);
            if (anyoneWalks || bodies.AnyoneWalksNear(block))
            {
                _kernel.Step(bodies.All, block, scene.Navigator.Walls, _lanes);
                Collect(members);
            }
            else
            {
                StandStill(members);
            }
        }
    }

    private static void StandStill(Span<Person> members)
    {
        foreach (ref var person in members)
        {
            if (person.Presence == Presence.Own)
            {
                person.Velocity = default;
                Rest(ref person);
            }
        }
    }

    private static void Rest(ref Person person) => (person.Heading, person.Course, person.Impatience, person.Hindrance, person.Wariness, person.Urge) = (default, default, 0, 0, 0, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collect(Span<Person> members)
    {
        for (int i = 0; i < members.Length; i++)
        {
            ref var person = ref members[i];
            int lane = LaneRow.Index(i);
            if (person.Presence != Presence.Own)
            {
                continue;
            }

            person.Velocity = new(_lanes.VelocityX[lane], _lanes.VelocityY[lane]);
            if (person.Pace > 0)
            {
                bool heldUp = person.Velocity.Dot(person.Aim) < float.MinNative(HeadwayRules.HeldUp, person.Pace * 0.25f);
                (person.Heading, person.Course, person.Wariness) = (new(_lanes.HeadingX[lane], _lanes.HeadingY[lane]), person.Aim, _lanes.Wariness[lane]);
                (person.SeenStream, person.Urge) = (person.Stream, _lanes.Urge[lane]);
                person.Impatience = float.MinNative(float.MaxNative(person.Impatience + (heldUp ? timeStep : -2 * timeStep), 0), HeadwayRules.MostImpatience);
                person.NoteLoss(_lanes.Lost[lane], timeStep);
            }
            else
            {
                Rest(ref person);
            }
        }
    }
}
