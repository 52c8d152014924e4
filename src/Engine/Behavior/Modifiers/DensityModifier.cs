using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Behavior.Modifiers;

/// <summary>Caps the preferred speed at what the stride allows in the space ahead. docs/behavior.md has the formula.</summary>
internal sealed record DensityModifier : Modifier
{
    /// <summary>Of speed to stride: a stride of s metres gives (factor · s)² m/s.</summary>
    [Within(0, 100)]
    public Quantity Factor { get; init; } = 1.57;

    /// <summary>The room that a person keeps beyond their stride, as a share of it.</summary>
    [Within(0, 100)]
    public Quantity Buffer { get; init; } = 0.9;

    /// <summary>Metres over which a neighbour is spread.</summary>
    [Within(0.05, 10)]
    public double PersonSpread { get; init; } = 1.5;

    [Within(0.05, 10)]
    public double WallSpread { get; init; } = 0.75;

    public override IModifier Compile(Blueprint blueprint) => new Compiled(this, blueprint);

    private sealed class Compiled : IModifier
    {
        private const float Ahead = 1, Sideways = 2.5f, BodyWidth = 0.48f;

        /// <summary>In spreads. Beyond this a neighbour would add about a hundredth of what a near one does.</summary>
        private const float Tail = 3;

        private readonly DensityModifier _settings;
        private readonly Chance _factors, _buffers;
        private readonly float _spread, _wallSpread, _level;
        private readonly int _word;

        public Compiled(DensityModifier settings, Blueprint blueprint)
        {
            (_settings, _factors, _buffers, _word) = (settings, blueprint.NewChance(), blueprint.NewChance(), blueprint.Remember<float>());
            (_spread, _wallSpread, _level) = ((float)settings.PersonSpread, (float)settings.WallSpread, Floors.All(blueprint).IsOpenGround ? float.MaxValue : Person.SameLevel);
            blueprint.See(Ahead + Tail * _spread + 0.01);
        }

        public void Enter(ref Person person, Scene scene) =>
            scene.Memory<float>(ref person, _word) = (float)(2 * _settings.Factor.Draw(_factors, person.Id) / (1 + _settings.Buffer.Draw(_buffers, person.Id)));

        public void Modify(ref Person person, Scene scene)
        {
            if (person.Pace > 0 && !scene.Deferred.InTheAir)
            {
                float density = (OfPeople(person, scene) + OfWalls(person, scene)) / (_spread * MathF.Sqrt(MathF.Tau));
                float root = scene.Memory<float>(ref person, _word) * (density < 0.001f ? 100 : BodyWidth / density);
                person.Pace = Math.Min(person.Pace, root * root);
            }
        }

        private static float Bell(float squared, float spread) => squared < Tail * Tail * spread * spread ? (float)Portable.Exp(-squared / (2 * spread * spread)) : 0;

        private float OfPeople(in Person person, Scene scene)
        {
            var (ahead, sum) = (person.Position + person.Aim * Ahead, 0f);
            foreach (var (first, end) in scene.People.Near(person.Position))
            {
                foreach (ref readonly var other in scene.People.All[first..end])
                {
                    float along = person.Aim.Dot(other.Position - ahead), across = Sideways * person.Aim.Cross(other.Position - ahead);
                    sum += other.Id != person.Id && Math.Abs(other.Height - person.Height) < _level ? Bell(along * along + across * across, _spread) : 0;
                }
            }

            return sum;
        }

        /// <summary>A wall that the point ahead lies beyond the end of is left out, so that a corner counts once.</summary>
        private float OfWalls(in Person person, Scene scene)
        {
            var (ground, ahead, sum) = (scene.World.Venue.Ground, person.Position + person.Aim * Ahead, 0f);
            foreach (int number in ground.NearWalls[person.Cell])
            {
                if (ground.Walls[number] is Wall { Door: < 0 } wall && ahead.NearestOn(wall.From, wall.To) is var nearest && nearest != wall.To && person.Aim.Dot(nearest - person.Position) >= 0)
                {
                    sum += Bell((nearest - ahead).LengthSquared, _wallSpread);
                }
            }

            return sum;
        }
    }
}
