using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Analysis.Measures;

/// <summary>One frame's people on a grid, for the measures that look round a point.</summary>
internal sealed class Neighborhood(Ground ground)
{
    /// <summary>A Voronoi cell is cut at this radius. It leaves 3.8 m², which is enough to tell level A from B.</summary>
    public const float CutOff = 1.1f;

    private const int Rays = 16, MostWalls = 48, Lanes = 8;

    private static readonly Vector256<float> AlongX = Fan(Math.Cos), AlongY = Fan(Math.Sin);

    private (Vec Position, float Height, Vec Velocity, int Id)[] _people = [];
    private int[] _starts = [];
    private int _across;

    /// <summary>The grid wraps round, so its size follows the crowd and not the venue.</summary>
    public void Fill(ReadOnlySpan<Walker> walkers)
    {
        _across = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(8, 1.5 * Math.Sqrt(walkers.Length)));
        _starts = _starts.Length == _across * _across + 1 ? _starts : new int[_across * _across + 1];
        _people = _people.Length >= walkers.Length ? _people : new (Vec, float, Vec, int)[walkers.Length + walkers.Length / 8];
        Array.Clear(_starts);
        foreach (ref readonly var walker in walkers)
        {
            _starts[Square(walker.Position, 0, 0)]++;
        }

        for (int square = 1; square < _starts.Length; square++)
        {
            _starts[square] += _starts[square - 1];
        }

        foreach (ref readonly var walker in walkers)
        {
            _people[--_starts[Square(walker.Position, 0, 0)]] = (walker.Position, walker.Height, walker.Velocity, walker.Id);
        }
    }

    /// <summary>
    /// The m² of a person's Voronoi cell, cut by the walls and at <see cref="CutOff"/>. Rays from the person find the cell's
    /// border, so that a wall hides what is behind it. Each ray keeps one over its length, which needs no division for a neighbour.
    /// </summary>
    public float Space(in Walker walker)
    {
        Vector256<float> forth = Vector256.Create(1 / CutOff), back = forth;
        Span<(Vec From, Vec To)> walls = stackalloc (Vec, Vec)[MostWalls];
        var screens = Screens(walls[..CutByWalls(walker, walls, ref forth, ref back)], stackalloc Screen[MostWalls / Lanes]);
        for (int ring = 1; ring <= 2; ring++)
        {
            for (int row = -ring; row <= ring; row++)
            {
                for (int column = -ring; column <= ring; column += ring == 1 || Math.Abs(row) == 2 ? 1 : 4)
                {
                    foreach (ref readonly var other in In(Square(walker.Position, column, row)))
                    {
                        var offset = other.Position - walker.Position;
                        if (offset.LengthSquared is < 4 * CutOff * CutOff and var squared && other.Id != walker.Id && Math.Abs(other.Height - walker.Height) < Person.SameLevel && !IsHidden(offset, screens))
                        {
                            var nearness = (AlongX * offset.X + AlongY * offset.Y) * (2 / float.MaxNative(squared, 1e-4f));
                            (forth, back) = (Vector256.MaxNative(forth, nearness), Vector256.MaxNative(back, -nearness));
                        }
                    }
                }
            }

            // Those of the outer ring are over a square away, and cannot cut a ray that is shorter than half of that.
            if (Vector256.GreaterThanAll(Vector256.MinNative(forth, back), Vector256.Create(2 / CutOff)))
            {
                break;
            }
        }

        var squares = Vector256<float>.One / (forth * forth) + Vector256<float>.One / (back * back);
        float sum = 0;
        for (int ray = 0; ray < Rays / 2; ray++)
        {
            sum += squares[ray];
        }

        return sum * (MathF.PI / Rays);
    }

    /// <summary>Density and velocity at a point, with people weighed by exp(−d²/R²)/(πR²) and R = 1 m (Helbing, Johansson and Al-Abideen 2007).</summary>
    public (float Density, Vec Velocity) Field(Vec point, float height, int cell)
    {
        (float weights, Vec flux) = (0, default);
        Span<(Vec From, Vec To)> walls = stackalloc (Vec, Vec)[MostWalls];
        var screens = Screens(walls[..WallsNear(point, cell, walls)], stackalloc Screen[MostWalls / Lanes]);
        for (int row = -2; row <= 2; row++)
        {
            for (int column = -2; column <= 2; column++)
            {
                foreach (ref readonly var other in In(Square(point, column, row)))
                {
                    var offset = other.Position - point;
                    if (offset.LengthSquared is < 4 * CutOff * CutOff and var squared && Math.Abs(other.Height - height) < Person.SameLevel && !IsHidden(offset, screens))
                    {
                        float weight = Fade(squared);
                        (weights, flux) = (weights + weight, flux + other.Velocity * weight);
                    }
                }
            }
        }

        return (weights / MathF.PI, weights > 0 ? flux * (1 / weights) : default);
    }

    /// <summary>exp(−x) to three digits, the same on every machine.</summary>
    private static float Fade(float x)
    {
        float y = x / 4, root = 1 / (1 + y * (1 + y * (0.5f + y * (1 / 6f + y * 0.05f))));
        return root * root * (root * root);
    }

    private static Vector256<float> Fan(Func<double, double> part) => Vector256.Create([.. Enumerable.Range(0, Rays / 2).Select(ray => (float)part((ray + 0.5) * Math.Tau / Rays))]);

    /// <summary>The walls' ends, eight walls to a vector. A lane that is left over holds a wall of no length, which hides nothing.</summary>
    private static Span<Screen> Screens(ReadOnlySpan<(Vec From, Vec To)> walls, Span<Screen> screens)
    {
        var numbers = MemoryMarshal.Cast<Screen, float>(screens);
        for (int wall = 0; wall < walls.Length; wall++)
        {
            int at = wall / Lanes * 4 * Lanes + wall % Lanes;
            (numbers[at], numbers[at + Lanes], numbers[at + 2 * Lanes], numbers[at + 3 * Lanes]) = (walls[wall].From.X, walls[wall].From.Y, walls[wall].To.X, walls[wall].To.Y);
        }

        return screens[..((walls.Length + Lanes - 1) / Lanes)];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsHidden(Vec offset, ReadOnlySpan<Screen> screens)
    {
        var hidden = Vector256<float>.Zero;
        foreach (ref readonly var walls in screens)
        {
            var between = Vector256.LessThanOrEqual((walls.FromX * offset.Y - walls.FromY * offset.X) * (walls.ToX * offset.Y - walls.ToY * offset.X), Vector256<float>.Zero);
            var beyond = (walls.ToX - walls.FromX) * (Vector256.Create(offset.Y) - walls.FromY) - (walls.ToY - walls.FromY) * (Vector256.Create(offset.X) - walls.FromX);
            hidden |= between & Vector256.LessThan((walls.FromX * walls.ToY - walls.FromY * walls.ToX) * beyond, Vector256<float>.Zero);
        }

        return hidden.ExtractMostSignificantBits() != 0;
    }

    private int WallsNear(Vec point, int cell, Span<(Vec From, Vec To)> walls)
    {
        int count = 0;
        foreach (int number in cell < 0 ? [] : ground.NearWalls[cell])
        {
            ref readonly var wall = ref ground.Walls[number];
            if (wall.Door < 0 && count < walls.Length && (point.NearestOn(wall.From, wall.To) - point).LengthSquared < CutOff * CutOff)
            {
                walls[count++] = (wall.From - point, wall.To - point);
            }
        }

        return count;
    }

    private int CutByWalls(in Walker walker, Span<(Vec From, Vec To)> walls, ref Vector256<float> forth, ref Vector256<float> back)
    {
        int count = WallsNear(walker.Position, walker.Cell, walls);
        foreach (var (from, to) in walls[..count])
        {
            if (from.Cross(to) is var twiceArea && Math.Abs(twiceArea) > 1e-6f)
            {
                Vector256<float> pastFrom = AlongX * from.Y - AlongY * from.X, pastTo = AlongX * to.Y - AlongY * to.X;
                var nearness = Vector256.LessThanOrEqual(pastFrom * pastTo, Vector256<float>.Zero) & ((pastTo - pastFrom) * (1 / twiceArea));
                (forth, back) = (Vector256.MaxNative(forth, nearness), Vector256.MaxNative(back, -nearness));
            }
        }

        return count;
    }

    private ReadOnlySpan<(Vec Position, float Height, Vec Velocity, int Id)> In(int square) => _people.AsSpan(_starts[square], _starts[square + 1] - _starts[square]);

    private int Square(Vec position, int east, int north) =>
        (((int)MathF.Floor(position.Y * (1 / CutOff)) + north) & (_across - 1)) * _across + (((int)MathF.Floor(position.X * (1 / CutOff)) + east) & (_across - 1));

    private readonly record struct Screen(Vector256<float> FromX, Vector256<float> FromY, Vector256<float> ToX, Vector256<float> ToY);
}
