using System.Runtime.InteropServices;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Plugins;

/// <summary>One person in one tick, as a plug-in sees them.</summary>
public readonly ref struct Walker
{
    private readonly ref Person _person;
    private readonly Scene _scene;
    private readonly Socket _socket;

    internal Walker(ref Person person, Scene scene, Socket socket)
    {
        _person = ref person;
        (_scene, _socket) = (scene, socket);
    }

    public int Id => _person.Id;

    /// <summary>The id of their crowd or source.</summary>
    public string Crowd => _scene.World.Population.Cohorts[_person.Cohort].Settings.Id;

    public string State => _scene.World.Behavior.Names[_person.State];

    /// <summary>Seconds from the start of the run to the start of this tick.</summary>
    public double Time => _scene.World.Clock.Seconds(_scene.Tick);

    public double TimeStep => _scene.World.Clock.TimeStep;

    public Xy Position => _socket.ToScenario(_person.Position);

    public double Height => _person.Height;

    public Xy Velocity => new(_person.Velocity.X, _person.Velocity.Y);

    /// <summary>The free speed on the level. A change holds from the next tick.</summary>
    public double Speed
    {
        get => _scene.Deferred.Get(ref _person, Trait.Speed);
        set => _scene.Deferred.Set(ref _person, Trait.Speed, _socket.Finite(value));
    }

    /// <summary>A change holds from the next tick.</summary>
    public double Radius
    {
        get => _scene.Deferred.Get(ref _person, Trait.Radius);
        set => _scene.Deferred.Set(ref _person, Trait.Radius, _socket.Finite(value));
    }

    /// <summary>Eight numbers, zero at first, that all elements of one plug-in share. They go with the person from region to region and into checkpoints.</summary>
    public Span<float> Notes => MemoryMarshal.Cast<int, float>(_scene.Memory(ref _person).Slice(_socket.FirstNote, Socket.Notes));

    /// <summary>A number between 0 and 1 that follows from the seed, the element, the person, the tick and the number of the draw.</summary>
    public double Random(int draw) => _socket.Chance.For(draw).Uniform(_person.Id, _scene.Tick);
}
