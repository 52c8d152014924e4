using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Movement.M4ma;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Plugins;

internal sealed record UtilityTermAdapter<T> : UtilityTerm, IAdapter
    where T : IPluginUtilityTerm, new()
{
    public object Own { get; } = new T();

    public override IUtilityTerm Compile(Blueprint blueprint) => new Compiled((T)Own, new(Own, blueprint));

    private sealed class Compiled(T own, Socket socket) : IUtilityTerm
    {
        public float Utility(ref Person person, Scene scene, Vec step) => own.Utility(new(ref person, scene, socket), socket.ToScenario(person.Position + step)) is var utility && double.IsNegativeInfinity(utility)
            ? float.NegativeInfinity
            : (float)Math.Clamp(socket.Finite(utility), -1e30, 1e30);
    }
}
