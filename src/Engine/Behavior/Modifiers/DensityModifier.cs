using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Movement.Orca;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Settings;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Behavior.Modifiers;

/// <summary>Caps the preferred speed at what the stride allows in the space ahead. docs/behavior.md has the formula.</summary>
internal sealed record DensityModifier : Modifier
{
    /// <summary>Of speed to stride: a stride of s metres gives (factor · s)² m/s.</summary>
    [Within(0, 100)]
    public Quantity Factor { get; init; } = Stride.UsualFactor;

    /// <summary>The room that a person keeps beyond their stride, as a share of it.</summary>
    [Within(0, 100)]
    public Quantity Buffer { get; init; } = Stride.UsualBuffer;

    /// <summary>Metres over which a neighbour is spread.</summary>
    [Within(0.05, 10)]
    public double PersonSpread { get; init; } = Stride.PersonSpread;

    [Within(0.05, 10)]
    public double WallSpread { get; init; } = Stride.WallSpread;

    /// <summary>Only the person's <c>maxNeighbors</c> nearest within their <c>neighborDistance</c> count, as in Menge.</summary>
    public bool NearestOnly { get; init; }

    public override IModifier Compile(CompileContext compiler) => new Compiled(this, compiler);

    private sealed class Compiled : IModifier
    {
        private const float Ahead = 1;

        /// <summary>In spreads. Beyond this a neighbour would add about a hundredth of what a near one does.</summary>
        private const float Tail = 3;

        private readonly DensityModifier _settings;
        private readonly Chance _factors, _buffers;
        private readonly float _spread, _wallSpread, _level;
        private readonly Column<float> _strideFactors;

        public Compiled(DensityModifier settings, CompileContext compiler)
        {
            _settings = settings;
            _factors = compiler.NewChance();
            _buffers = compiler.NewChance();
            _strideFactors = compiler.AddColumn<float>("stride factor");
            _spread = (float)settings.PersonSpread;
            _wallSpread = (float)settings.WallSpread;
            _level = SurfaceFilter.All(compiler).IsOpenGround ? float.MaxValue : Person.SameLevel;
            compiler.RequireSight(Ahead + Tail * _spread + 0.01);
            if (settings.NearestOnly)
            {
                compiler.Traits.Use(Trait.MaxNeighbors);
                compiler.Traits.Use(Trait.NeighborDistance);
            }
        }

        public void Enter(ref Person person, DecisionContext context) =>
            _strideFactors.Of(ref person, context) = (float)(_settings.Factor.Draw(_factors, person.Id) / (1 + _settings.Buffer.Draw(_buffers, person.Id)));

        public void Modify(ref Person person, DecisionContext context)
        {
            if (person.Pace > 0 && !context.Changes.IsTeleporting)
            {
                float squaredRange = _settings.NearestOnly ? SquaredRange(ref person, context) : float.MaxValue;
                float crowding = OfPeople(person, squaredRange, context) + OfWalls(ref person, context);

                // The factor that is remembered has the buffer in it.
                LaneRow allowed = default;
                Wide128.Store(Stride.Speed<Wide128>(crowding, _strideFactors.Of(ref person, context), 0, _spread), ref allowed);
                person.Pace = Math.Min(person.Pace, allowed[0]);
            }
        }

        /// <summary>exp(−squared / 2·spread²), as the sixteenth power of a short series: this runs for every neighbour in every tick.</summary>
        private static float Bell(float squared, float spread)
        {
            float x = squared / (-32 * spread * spread);
            float power = 1 + x * (1 + x * (1f / 2 + x * (1f / 6 + x * (1f / 24 + x * (1f / 120)))));
            power *= power;
            power *= power;
            power *= power;
            return squared < Tail * Tail * spread * spread ? power * power : 0;
        }

        /// <summary>How far away the last neighbour that counts is.</summary>
        private float SquaredRange(ref Person person, DecisionContext context)
        {
            float range = Math.Min((float)context.Traits.Read(ref person, Trait.NeighborDistance, context.People), Ahead + Tail * _spread);

            // The person is the nearest of all, and takes the first place.
            Span<float> nearest = stackalloc float[1 + (int)context.Traits.Read(ref person, Trait.MaxNeighbors, context.People)];
            nearest.Fill(range * range);
            foreach (ref readonly var other in context.People.Near(person.Position))
            {
                float squared = (other.Position - person.Position).LengthSquared;
                if (squared < nearest[^1] && Math.Abs(other.Height - person.Height) < _level)
                {
                    nearest[^1] = squared;
                    nearest.Sort();
                }
            }

            return nearest[^1];
        }

        private float OfPeople(in Person person, float squaredRange, DecisionContext context)
        {
            var ahead = person.Position + person.Aim * Ahead;
            float sum = 0f;
            foreach (ref readonly var other in context.People.Near(person.Position))
            {
                float along = person.Aim.Dot(other.Position - ahead);
                float across = Stride.Narrowing * person.Aim.Cross(other.Position - ahead);
                float squared = along * along + across * across;
                if (squared < Tail * Tail * _spread * _spread && Perceives(person, other, squaredRange, context))
                {
                    sum += Bell(squared, _spread);
                }
            }

            return sum;
        }

        private bool Perceives(in Person person, in Person other, float squaredRange, DecisionContext context) =>
            other.Id != person.Id
            && Math.Abs(other.Height - person.Height) < _level
            && (other.Position - person.Position).LengthSquared <= squaredRange
            && (context.Venue.Plane is not null || context.Sees(person, other.Position));

        private float OfWalls(ref Person person, DecisionContext context)
        {
            var ground = context.Venue.Ground;
            var ahead = person.Position + person.Aim * Ahead;
            float sum = 0f;
            if (context.Venue.Plane is { } plane)
            {
                foreach (int number in plane.WallsAlong(ahead, ahead, Tail * _wallSpread))
                {
                    sum += context.PlaneWalls!.Blocks(number, ref person, context) ? OfWall(ground.Walls[number], ahead, person) : 0;
                }

                return sum;
            }

            foreach (int number in ground.NearWalls[person.Cell])
            {
                sum += OfWall(ground.Walls[number], ahead, person);
            }

            return sum;
        }

        /// <summary>A wall that the point ahead lies beyond the end of is left out, so that a corner counts once.</summary>
        private float OfWall(in Wall wall, Vec ahead, in Person person)
        {
            var nearest = ahead.NearestOn(wall.From, wall.To);
            bool isInFront = person.Aim.Dot(nearest - person.Position) >= 0;
            return wall.Door < 0 && nearest != wall.To && isInFront ? Bell((nearest - ahead).LengthSquared, _wallSpread) : 0;
        }
    }
}
