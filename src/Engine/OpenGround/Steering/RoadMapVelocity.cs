using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.OpenGround.Steering;

/// <summary>To the goal along a road map, always making for the farthest waypoint that is in the clear.</summary>
internal sealed record RoadMapVelocity(RoadMap Map) : VelocityComponent, IFileBoundElement
{
    public string TypeName => "road_map";

    public override IVelocity Compile(Blueprint blueprint) =>
        new Compiled(Map, blueprint.Venue.Plane!, Objectives.Of(blueprint), (int)blueprint.Once<object>(() => blueprint.Remember<Way>(), typeof(Way)), blueprint.Clock.TickAt(1));

    private struct Way
    {
        /// <summary>For <see cref="Target"/>: past the last waypoint, and no way known.</summary>
        public const int Goal = -1, None = -2;

        public int Target, Last, TryAgainAt;

        /// <summary>The last place from which the target was in the clear.</summary>
        public Vec Lookout;
    }

    private sealed class Compiled(RoadMap map, OpenPlane plane, Objectives objectives, int word, int retryTicks) : IVelocity
    {
        public void Enter(ref Person person, Scene scene) => scene.Memory<Way>(ref person, word) = new() { Target = Way.None };

        public void Steer(ref Person person, Scene scene)
        {
            if (objectives.Find(ref person, scene) is not { } objective)
            {
                objectives.Wait(ref person, scene);
                return;
            }

            ref var way = ref scene.Memory<Way>(ref person, word);
            var goal = objective.WalkTo(person.Position, person.Radius);
            bool holds = way.Target != Way.None && (!objective.Moves || plane.IsClear(objective.Center, map.Vertices[way.Last], person.Radius));
            var point = holds ? Advance(ref way, goal, person) : null;
            if (point is null && scene.Tick >= way.TryAgainAt)
            {
                Plan(ref way, objective.Center, person);
                way.TryAgainAt = way.Target == Way.None ? scene.Tick + retryTicks : 0;
                point = way.Target == Way.None ? null : Advance(ref way, goal, person) ?? map.Vertices[way.Target];
            }

            var aim = (point - person.Position)?.Unit ?? default;
            (person.Intent, person.Aim, person.Pace) = (point is null ? Intent.Trapped : aim.IsZero ? Intent.Holding : Intent.Going, aim, aim.IsZero ? 0 : person.Speed);
        }

        /// <summary>The point to make for; null if the way is lost.</summary>
        private Vec? Advance(ref Way way, Vec goal, in Person person)
        {
            var onward = map.To(way.Last).Onward;
            bool seen = false;
            while (way.Target != Way.Goal && plane.IsClear(person.Position, At(onward[way.Target].To), person.Radius))
            {
                (way.Target, seen) = (onward[way.Target].To, true);
            }

            if (seen || plane.IsClear(person.Position, At(way.Target), person.Radius))
            {
                way.Lookout = person.Position;
                return At(way.Target);
            }

            return way.Lookout != person.Position && plane.IsClear(person.Position, way.Lookout, person.Radius) ? way.Lookout : null;

            Vec At(int target) => target == Way.Goal ? goal : map.Vertices[target];
        }

        private void Plan(ref Way way, Vec goal, in Person person)
        {
            int first = Nearest(person.Position, person.Radius), last = Nearest(goal, person.Radius);
            way = new() { Target = first >= 0 && last >= 0 && map.To(last).Reaches(first) ? first : Way.None, Last = last, Lookout = person.Position };
        }

        /// <summary>The nearest waypoint in the clear. Somebody who is pressed against a corner has none, and takes one that they can at least see.</summary>
        private int Nearest(Vec position, float radius)
        {
            var (nearest, least) = (Person.None, float.MaxValue);
            for (int vertex = 0; vertex < map.Vertices.Length; vertex++)
            {
                if ((map.Vertices[vertex] - position).LengthSquared is var squared && squared < least && plane.IsClear(position, map.Vertices[vertex], radius))
                {
                    (nearest, least) = (vertex, squared);
                }
            }

            return nearest < 0 && radius > 0 ? Nearest(position, 0) : nearest;
        }
    }
}
