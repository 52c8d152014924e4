using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Plugins;

internal sealed record ModelAdapter<T> : Model, IAdapter
    where T : IPluginModel, new()
{
    private const double LeastReach = 0.5, MostReach = 100;

    public object Own { get; } = new T();

    public override double DefaultTimeStep => ((T)Own).TimeStep is >= 0.001 and <= 1 and var step
        ? step
        : throw new Scenarios.BadInputException(Place, $"the plug-in model {typeof(T).FullName} has a time step of {((T)Own).TimeStep} s; it must be from 0.001 to 1.");

    public override IModel Compile(Blueprint blueprint, double timeStep)
    {
        var own = (T)Own;
        if (own.Reach is not (>= LeastReach and <= MostReach))
        {
            throw new Scenarios.BadInputException(Place, $"the plug-in model {typeof(T).FullName} has a reach of {own.Reach} m; it must be from {LeastReach} to {MostReach}.");
        }

        return new Compiled(own, (float)own.Reach, new(own, blueprint));
    }

    private sealed record Compiled(T Own, float Reach, Socket Socket) : IModel
    {
        public IMover CreateMover(int lanes) => new Mover(Own, Reach, Socket);
    }

    private sealed class Mover(T own, float reach, Socket socket) : IMover
    {
        private readonly List<Vec> _velocities = [];
        private readonly List<Neighbor> _neighbors = [];
        private readonly List<WallLine> _lines = [];

        public void Move(Scene scene)
        {
            _velocities.Clear();
            foreach (ref var person in scene.People.All)
            {
                _velocities.Add(person.Presence == Presence.Own ? Decide(ref person, scene) : person.Velocity);
            }

            for (int i = 0; i < _velocities.Count; i++)
            {
                ref var person = ref scene.People.All[i];
                if (person.Presence == Presence.Own)
                {
                    (person.Velocity, person.Heading) = (_velocities[i], _velocities[i].IsZero ? person.Heading : _velocities[i].Unit);
                    person.NoteLoss((float)scene.World.Clock.TimeStep);
                }
            }
        }

        private Vec Decide(ref Person person, Scene scene)
        {
            _lines.Clear();
            foreach (int number in person.Walls)
            {
                if (number >= 0)
                {
                    var wall = scene.Navigator.Walls[number];
                    _lines.Add(new(socket.ToScenario(wall.From), socket.ToScenario(wall.To)));
                }
            }

            _neighbors.Clear();
            foreach (var (first, end) in scene.People.Near(person.Position))
            {
                foreach (ref readonly var other in scene.People.All[first..end])
                {
                    if (other.Id != person.Id && (other.Position - person.Position).Length <= reach && Math.Abs(other.Height - person.Height) < Person.SameLevel && scene.Sees(person, other.Position))
                    {
                        _neighbors.Add(new(other.Id, socket.ToScenario(other.Position), new(other.Velocity.X, other.Velocity.Y), other.Radius));
                    }
                }
            }

            return socket.ToVelocity(own.Move(new(ref person, scene, socket), Socket.Preferred(person), CollectionsMarshal.AsSpan(_neighbors), CollectionsMarshal.AsSpan(_lines)));
        }
    }
}
