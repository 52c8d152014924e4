using DistCrowd.Engine.Movement.Avoiding;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Forces;

/// <summary>The generalised centrifugal force model, in which a body is an ellipse that grows with speed (Chraibi, Seyfried and Schadschneider 2010).</summary>
internal sealed record GcfModel : AvoidingModel
{
    /// <summary>The force of a wall has no bound, and would throw people back from a door's jambs.</summary>
    public GcfModel() => MaxAcceleration = 2;

    [Within(1e-6, 1e9)]
    public double ReactionTime { get; init; } = 0.25;

    [Within(0, 1e9)]
    public double AgentForceStrength { get; init; } = 0.3;

    [Within(1e-6, 1e9)]
    public double MaxAgentDist { get; init; } = 0.4;

    [Within(1e-6, 1e9)]
    public double MaxAgentForce { get; init; } = 3;

    [Within(0, 1e9)]
    public double AgentInterpWidth { get; init; } = 0.12;

    public override double DefaultTimeStep => 0.05;

    protected override float ElbowRoom => 0.7f;

    protected override IAvoidance Compile(CompileContext compiler, WalkerLimits limits) => new Law(this, compiler, limits);

    private sealed class Law(GcfModel model, CompileContext compiler, WalkerLimits limits) : ForceLaw(limits)
    {
        private const float Tiny = 0.01f, ShortestWall = 0.1f, SwaySpeed = 1.3f, LeastInView = -0.5f;

        private readonly PersonalValue _standDepth = new(compiler, profile => profile.StandDepth, 0.18), _moveScale =
            new(compiler, profile => profile.MoveScale, 0.53);
        private readonly PersonalValue _slowWidth = new(compiler, profile => profile.SlowWidth, 0.25), _swayChange =
            new(compiler, profile => profile.SwayChange, 0.05);
        private readonly double _blend = model.AgentInterpWidth < 1 / (3 * model.MaxAgentForce) ? 1 / (2 * model.MaxAgentForce) : model.AgentInterpWidth;

        protected override Vec Choose(ref Person person, ReadOnlySpan<Other> others, ReadOnlySpan<Obstacle> walls, MoveContext context)
        {
            var acceleration = Drive(person, model.ReactionTime);
            var body = BodyOf(ref person, person.Velocity, person.Heading, context);
            foreach (ref readonly var other in others)
            {
                float gap =
                    other.Distance - body.ContactDistance(BodyOf(ref context.People.AtPlace(other.Number), other.Velocity, other.Facing, context), other.Away);
                float urgency = (float)model.AgentForceStrength * person.Pace
                    + Math.Max(0, (other.Velocity - person.Velocity).Dot(other.Away)) / Math.Max(gap, Tiny);
                acceleration += other.Away * ((0.55f - 0.45f * person.Heading.Dot(other.Away)) * (float)Falloff(gap) * urgency * urgency);
            }

            foreach (ref readonly var wall in person.Velocity.IsZero ? [] : walls)
            {
                var towards = wall.Nearest.Unit;
                float distance = wall.Nearest.Length;
                float gap = distance - body.Extent(towards);
                if (gap > 0
                    && distance >= Tiny
                    && towards.Dot(person.Heading) >= LeastInView
                    && (wall.To - wall.From).Length >= ShortestWall
                    && !wall.LeavesToNext(default))
                {
                    acceleration -= towards * (person.Pace * (distance / gap - 1));
                }
            }

            return person.Velocity + acceleration * TimeStep;
        }

        /// <summary>The cubic with given values and slopes at the ends of a stretch.</summary>
        private static double Hermite(double along, double length, double first, double firstSlope, double last, double lastSlope)
        {
            double t = along / length;
            double rest = 1 - t;
            return rest * rest * (first * (1 + 2 * t) + firstSlope * along) + t * t * (last * (3 - 2 * t) - lastSlope * length * rest);
        }

        private Ellipse BodyOf(ref Person person, Vec velocity, Vec facing, MoveContext context) => new(
            facing.IsZero ? new(1, 0) : facing,
            Math.Max(Tiny, _standDepth.Of(ref person, context) + _moveScale.Of(ref person, context) * velocity.Length),
            Math.Max(Tiny, _slowWidth.Of(ref person, context) - _swayChange.Of(ref person, context) * velocity.Length / SwaySpeed));

        /// <summary>One over the gap, rounded off to a greatest value at contact and to nothing at the range.</summary>
        private double Falloff(double gap)
        {
            double greatest = 3 * model.MaxAgentForce;
            double outer = model.MaxAgentDist - _blend;
            return gap <= 0 ? greatest
                : gap >= model.MaxAgentDist ? 0
                : gap <= _blend ? Hermite(gap, _blend, greatest, 0, 1 / _blend, -1 / (_blend * _blend))
                : gap <= outer ? 1 / gap
                : Hermite(gap - outer, _blend, 1 / outer, -1 / (outer * outer), 0, 0);
        }
    }
}
