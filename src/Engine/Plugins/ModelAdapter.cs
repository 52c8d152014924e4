using System.Runtime.InteropServices;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Plugins;

internal sealed record ModelAdapter<T> : Model, IAdapter
    where T : IPluginModel, new()
{
    private const double LeastReach = 0.5, MostReach = 100;

    public object Own { get; } = new T();

    public override double DefaultTimeStep => ((T)Own).TimeStep is >= 0.001 and <= 1 and var step
        ? step
        : throw new Settings.BadInputException(
            Place,
            $"the plug-in model {typeof(T).FullName} has a time step of {((T)Own).TimeStep} s; it must be from 0.001 to 1.");

    public override IModel Compile(CompileContext compiler, double timeStep)
    {
        var own = (T)Own;
        if (own.Reach is not (>= LeastReach and <= MostReach))
        {
            throw new Settings.BadInputException(
                Place,
                $"the plug-in model {typeof(T).FullName} has a reach of {own.Reach} m; it must be from {LeastReach} to {MostReach}.");
        }

        return new Compiled(own, (float)own.Reach, new(own, compiler));
    }

    private sealed record Compiled(T Own, float Reach, PluginHost Socket) : IModel
    {
        public IMover CreateMover(int lanes) => new Mover(Own, Reach, Socket);
    }

    private sealed class Mover(T own, float reach, PluginHost host) : IMover
    {
        private readonly List<Vec> _velocities = [];
        private readonly List<Neighbor> _neighbors = [];
        private readonly List<WallLine> _lines = [];

        public void Move(MoveContext context)
        {
            _velocities.Clear();
            foreach (ref var person in context.People.All)
            {
                _velocities.Add(person.Presence == Presence.Own ? Decide(ref person, context) : person.Velocity);
            }

            for (int i = 0; i < _velocities.Count; i++)
            {
                ref var person = ref context.People.All[i];
                if (person.Presence == Presence.Own)
                {
                    person.Velocity = _velocities[i];
                    person.Heading = _velocities[i].IsZero ? person.Heading : _velocities[i].Unit;
                    person.NoteLoss((float)context.Clock.TimeStep);
                }
            }
        }

        private Vec Decide(ref Person person, MoveContext context)
        {
            _lines.Clear();
            foreach (int number in person.Walls)
            {
                if (number >= 0)
                {
                    var wall = context.Walls[number];
                    _lines.Add(new(host.ToScenario(wall.From), host.ToScenario(wall.To)));
                }
            }

            _neighbors.Clear();
            foreach (ref readonly var other in context.People.Near(person.Position))
            {
                if (other.Id != person.Id
                    && (other.Position - person.Position).Length <= reach
                    && Math.Abs(other.Height - person.Height) < Person.SameLevel
                    && context.Sees(person, other.Position))
                {
                    _neighbors.Add(new(other.Id, host.ToScenario(other.Position), new(other.Velocity.X, other.Velocity.Y), other.Radius));
                }
            }

            return host.ToVelocity(own.Move(
                new(ref person, context, host),
                PluginHost.Preferred(person),
                CollectionsMarshal.AsSpan(_neighbors),
                CollectionsMarshal.AsSpan(_lines)));
        }
    }
}
