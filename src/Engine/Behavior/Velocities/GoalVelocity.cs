using DistCrowd.Engine.Behavior.Selectors;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior.Velocities;

/// <summary>
/// To the goal by the venue's routes. In a goal that covers ground, people go on to a place of their own,
/// for those who stopped on its edge would keep out everybody behind them.
/// </summary>
internal sealed record GoalVelocity : VelocityComponent
{
    public override bool NeedsPlace => true;

    public override IVelocity Compile(Blueprint blueprint) =>
        Floors.All(blueprint).IsOpenGround ? new StraightVelocity().Compile(blueprint) : blueprint.Once(() => new Compiled(blueprint));

    /// <summary>A person's own place in a goal.</summary>
    private struct Berth
    {
        public bool IsTaken;
        public Spot Spot;

        /// <summary>Seconds for which they have been held up inside the goal.</summary>
        public float HeldUp;
    }

    private sealed class Compiled(Blueprint blueprint) : IVelocity
    {
        /// <summary>Metres from a point within which people go straight for it, and from their own place within which they stay put.</summary>
        private const float Close = 0.3f;

        /// <summary>Seconds of being held up after which people settle for where they are.</summary>
        private const float Patience = 3;

        /// <summary>Within so many metres of the edge, where they would block the way in, people try so many times as long.</summary>
        private const float Edge = 1.5f, EdgePatience = 8;
        private const int Draws = 16;

        private readonly Objectives _objectives = Objectives.Of(blueprint);
        private readonly Ground _ground = blueprint.Venue.Ground;
        private readonly Chance _chance = blueprint.NewChance();
        private readonly int _word = Array.Exists(GoalSets.Of(blueprint).All, goal => goal.Cover is not null) ? blueprint.Remember<Berth>() : Person.None;

        public void Enter(ref Person person, Scene scene)
        {
            if (_word >= 0)
            {
                scene.Memory<Berth>(ref person, _word).IsTaken = false;
            }
        }

        public void Steer(ref Person person, Scene scene)
        {
            if (_objectives.Find(ref person, scene) is not { } objective)
            {
                _objectives.Wait(ref person, scene);
                return;
            }

            float distance = _objectives.IsLevel(objective, person, _ground) ? objective.Distance(person.Position) : float.MaxValue;
            if (objective.Goal is { Cover: not null } goal)
            {
                SteerInto(ref person, goal, distance < float.MaxValue && goal.Shape.Contains(person.Position), scene);
            }
            else if (objective.Cell < 0 || distance < Close)
            {
                StraightVelocity.Towards(ref person, objective.WalkTo(person.Position, person.Radius), scene);
                person.LookAgainIn = person.Pace > 0 ? 0 : person.LookAgainIn;
            }
            else
            {
                Route(ref person, objective.Goal is { Carrier: null } still ? still.Anchor : new(objective.Center, objective.Cell), scene);
            }
        }

        private static void Route(ref Person person, Spot spot, Scene scene)
        {
            if (person.Destination >= 0)
            {
                person.LookAgainIn = person.Intent == Intent.Holding ? 0 : person.LookAgainIn;
                scene.Navigator.Steer(ref person);
            }
            else
            {
                scene.Navigator.SteerTo(ref person, spot);
            }
        }

        private void SteerInto(ref Person person, SetGoal goal, bool isInside, Scene scene)
        {
            ref var berth = ref scene.Memory<Berth>(ref person, _word);
            if (!berth.IsTaken && !isInside)
            {
                Route(ref person, goal.Anchor, scene);
                return;
            }

            if (!berth.IsTaken)
            {
                (berth, person.LookAgainIn) = (new() { IsTaken = true, Spot = Draw(goal, person, scene.Tick) }, 0);
            }

            if (berth.HeldUp < Patience)
            {
                float rate = person.Velocity.Dot(person.Aim) > 0.15f * person.Speed ? -1 : goal.Shape.WalkTo(person.Position, Edge) == person.Position ? 1 : 1 / EdgePatience;
                berth.HeldUp = Math.Max(0, berth.HeldUp + rate * (float)scene.World.Clock.TimeStep);
            }

            if (isInside && (berth.HeldUp >= Patience || (berth.Spot.Position - person.Position).Length < Close))
            {
                (berth.HeldUp, person.Intent, person.Pace) = (Patience, Intent.Holding, 0);
            }
            else
            {
                // Someone who has been pushed out tries anew to get well inside.
                berth.HeldUp = isInside ? berth.HeldUp : 0;
                scene.Navigator.SteerTo(ref person, berth.Spot);
            }
        }

        private Spot Draw(SetGoal goal, in Person person, int tick)
        {
            for (int draw = 0; draw < Draws; draw++)
            {
                if (goal.Cover!.Value.Room.Value.Draw(_chance, person.Id, (long)tick * Draws + draw, person.Radius) is { } spot && goal.Shape.WalkTo(spot.Position, person.Radius) == spot.Position)
                {
                    return spot;
                }
            }

            return goal.Anchor;
        }
    }
}
