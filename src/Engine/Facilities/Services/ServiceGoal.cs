using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Facilities.Errands;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Facilities.Services;

/// <summary>Queue at one of some services and be served. It is reached when that is over.</summary>
internal sealed record ServiceGoal : Errand
{
    public required Pattern Target { get; init; }

    public RouteChoice By { get; init; }

    public override IGoal Compile(Blueprint blueprint)
    {
        var desk = ServiceDesk.Of(blueprint);
        int[] among = new Names("service", desk.Points.Select(point => point.Settings.Id)).Match(Target, "this goal", blueprint.Problems);
        return new Compiled(desk, among, By, blueprint.NewChance());
    }

    private sealed class Compiled(ServiceDesk desk, int[] among, RouteChoice by, Chance chance) : IErrand
    {
        /// <summary>Metres from the end of a queue within which one has joined it.</summary>
        private const float Joining = 1.2f;

        /// <summary>Seconds between second thoughts on the way, and the seconds that another service must save.</summary>
        private const double Rethinking = 5, WorthChanging = 15;

        /// <summary>The ways to so many services at most are looked up: those that seem best as the crow flies.</summary>
        private const int Shortlist = 4;

        public void Enter(ref Person person, Scene scene) => desk.CustomOf(ref person, scene) = new(Progress.Choosing);

        public void Leave(ref Person person, Scene scene)
        {
            if (desk.CustomOf(ref person, scene) is { Progress: not (Progress.Choosing or Progress.Done) } custom)
            {
                desk.Report(custom with { Progress = Progress.Done }, ref person, scene);
            }
        }

        public bool IsDone(ref Person person, Scene scene) => desk.CustomOf(ref person, scene).Progress == Progress.Done;

        public bool IsSolitary(ref Person person, Scene scene) => true;

        public void Steer(ref Person person, Scene scene)
        {
            ref var custom = ref desk.CustomOf(ref person, scene);
            bool rethinks = (person.Id + scene.Tick) % scene.World.Clock.TickAt(Rethinking) == 0;
            if (custom.Progress == Progress.Choosing ? rethinks || person.Intent != Intent.Trapped
                : rethinks && custom.Progress < Progress.Served && (person.Intent == Intent.Trapped || (custom.Progress == Progress.Approaching && among.Length > 1 && by == RouteChoice.Quickest)))
            {
                Choose(ref person, ref custom, scene);
            }

            var point = desk.Points[custom.Service];
            switch (custom.Progress)
            {
                case Progress.Choosing:
                    Standstill.Strand(ref person);
                    break;
                case Progress.Approaching:
                    Approach(point, ref person, custom, scene);
                    break;
                case Progress.Queueing when point.Overflow(custom.Number) is > 0 and var radius && Standstill.Distance(person, point.Places[^1], scene) <= radius:
                    Standstill.Hold(ref person);
                    break;
                case Progress.Queueing:
                    Standstill.At(point.PlaceOf(custom.Number), ref person, scene);
                    break;
                case Progress.Called when Standstill.At(point.Counters[custom.Number], ref person, scene):
                    custom = custom with { Progress = Progress.Served, Until = scene.Tick + scene.World.Clock.TickAt(point.Settings.Time.Draw(chance, person.Id, scene.Tick)) };
                    break;
                case Progress.Served when scene.Tick >= custom.Until:
                    desk.Report(custom with { Progress = Progress.Done }, ref person, scene);
                    Standstill.Hold(ref person);
                    break;
                case Progress.Served or Progress.Done:
                    scene.Report.Expectant |= custom.Progress == Progress.Served;
                    Standstill.Hold(ref person);
                    break;
            }
        }

        private void Approach(ServicePoint point, ref Person person, Custom custom, Scene scene)
        {
            int rank = desk.Queueing(custom.Service, scene);
            var (end, within) = (point.PlaceOf(rank), Math.Max(Joining, point.Overflow(rank)));
            scene.Navigator.SteerTo(ref person, end);

            // The way is looked up too, as the queue may be just behind a wall.
            if (Standstill.Distance(person, end, scene) <= within && scene.Navigator.Distance(person, end) <= 2.5f * within)
            {
                desk.Report(new(Progress.Queueing, custom.Service, rank), ref person, scene);
            }
        }

        private void Choose(ref Person person, ref Custom custom, Scene scene)
        {
            var (walker, current) = (person, custom.Progress == Progress.Choosing ? Person.None : custom.Service);
            var (best, least, found) = (Person.None, double.PositiveInfinity, 0);
            foreach (int service in among.OrderBy(service => service == current ? double.NegativeInfinity : Seconds(service, (desk.Points[service].Places[0].Position - walker.Position).Length)))
            {
                double seconds = Seconds(service, scene.Navigator.Distance(walker, desk.Points[service].Places[0])) - (service == current ? WorthChanging : 0);
                (best, least) = seconds < least ? (service, seconds) : (best, least);
                if (double.IsFinite(seconds) && ++found == Shortlist)
                {
                    break;
                }
            }

            if (best != current)
            {
                Leave(ref person, scene);
                (custom, person.LookAgainIn) = (new(Progress.Choosing), 0);
                if (best >= 0)
                {
                    desk.Report(new(Progress.Approaching, best), ref person, scene);
                }
            }

            double Seconds(int service, float way) =>
                way / Terrain.UsualSpeed + (by == RouteChoice.Nearest ? 0 : Math.Max(0, desk.Customers(service, scene) - (service == current ? 1 : 0)) * desk.Points[service].Interval);
        }
    }
}
