using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Engine.Facilities.Errands;

/// <summary>Go to the nearest refuge that has a place left.</summary>
internal sealed record RefugeGoal : Errand
{
    public Pattern? Target { get; init; }

    public override IGoal Compile(Blueprint blueprint)
    {
        var desk = RefugeDesk.Of(blueprint);
        int[] among = new Names("refuge", desk.Refuges.Select(refuge => refuge.Id)).Match(Target ?? new(["*"]) { Place = Place }, "this goal", blueprint.Problems);
        return new Compiled(desk, among);
    }

    private sealed class Compiled(RefugeDesk desk, int[] among) : IErrand
    {
        /// <summary>Seconds between one search for a place and the next.</summary>
        private const double Retry = 2;

        public void Enter(ref Person person, Scene scene)
        {
            if (!IsDone(ref person, scene))
            {
                desk.BerthOf(ref person, scene) = new(Person.None, Person.None, false);
                Seek(ref person, scene);
            }
        }

        /// <summary>A place that has been taken is kept, in whatever state, until its holder walks off.</summary>
        public void Leave(ref Person person, Scene scene)
        {
            if (!IsDone(ref person, scene))
            {
                desk.Release(ref person, scene);
            }
        }

        public bool IsDone(ref Person person, Scene scene) => desk.BerthOf(ref person, scene).IsTaken;

        public void Steer(ref Person person, Scene scene)
        {
            ref var berth = ref desk.BerthOf(ref person, scene);
            if (berth.Place >= 0)
            {
                var refuge = desk.Refuges[berth.Refuge];
                var place = refuge.Places[berth.Place];
                bool isTaken = berth.IsTaken || Standstill.At(place, ref person, scene)
                    || (person.Velocity.LengthSquared < 0.01f && float.IsFinite(Standstill.Distance(person, place, scene)) && refuge.Area.Contains(person.Position));
                berth = berth with { IsTaken = isTaken };
                if (isTaken)
                {
                    Standstill.Hold(ref person);
                }
            }
            else
            {
                (person.Intent, person.Pace) = (berth.Refuge < 0 ? Intent.Trapped : Intent.Going, 0);
            }

            if (person.Intent == Intent.Trapped && (berth.Refuge >= 0 || scene.World.Clock.Strikes(scene.Tick, Retry)))
            {
                desk.Release(ref person, scene);
                Seek(ref person, scene);
            }
        }

        private void Seek(ref Person person, Scene scene)
        {
            var (best, least, taken) = (Person.None, float.PositiveInfinity, scene.Table(desk));
            foreach (int number in among)
            {
                var refuge = desk.Refuges[number];
                if (taken.ElementAtOrDefault(number) < refuge.Places.Length && scene.Navigator.Distance(person, refuge.Places[0]) is var way && way < least)
                {
                    (best, least) = (number, way);
                }
            }

            if (best >= 0)
            {
                desk.Ask(best, ref person, scene);
            }
        }
    }
}
