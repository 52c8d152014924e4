using System.Runtime.CompilerServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Movement.SimTread;

/// <summary>
/// The walking distance to a destination at the points of a square grid, and the way downhill on it. Each cell of the
/// ground has its own patch of the grid, so floors can lie above one another. A point is worked out from the route
/// field when somebody first comes near it, and goes when the field does: a stadium's map is never there as a whole.
/// </summary>
internal sealed class DistanceMap(float spacing) : ICompass
{
    private const float NotYet = -1;

    private readonly ConditionalWeakTable<RouteField, Dictionary<int, Patch>> _maps = [];
    private readonly float _perMetre = 1 / spacing;

    /// <summary>Null in the cell where the way ends, and where too few grid points can be used.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Bearing? From(RouteField field, Spot spot, in Person person, Vec? target)
    {
        if (field.EndsIn(spot.Cell, out _))
        {
            return null;
        }

        var patches = _maps.GetOrCreateValue(field);
        if (!patches.TryGetValue(spot.Cell, out var patch))
        {
            patches[spot.Cell] = patch = Cover(field.Passage.Graph.Ground, spot.Cell);
        }

        // Someone may stand a little outside their cell, in the slit between two surfaces.
        int column = Math.Clamp(Nearest(spot.Position.X) - patch.Left, 1, patch.Columns - 2), row = Math.Clamp(Nearest(spot.Position.Y) - patch.Bottom, 1, patch.Values.Length / patch.Columns - 2);
        float here = At(column, row);
        var downhill = new Vec(Fall(At(column - 1, row), here, At(column + 1, row)), Fall(At(column, row - 1), here, At(column, row + 1)));
        return downhill.LengthSquared > 0.25f * spacing * spacing ? new(downhill.Unit, spacing / 2) : null;

        float At(int x, int y)
        {
            ref float value = ref patch.Values[y * patch.Columns + x];
            return value != NotYet ? value : value = Measure(field, spot.Cell, new((patch.Left + x) * spacing, (patch.Bottom + y) * spacing));
        }
    }

    /// <summary>From one grid point to the next, by those of three in a line that can be used; NaN if fewer than two can.</summary>
    private static float Fall(float before, float here, float after) => float.IsNaN(before) ? here - after : float.IsNaN(after) ? before - here : (before - after) / 2;

    /// <summary>NaN for a point that cannot be walked to straight from the cell.</summary>
    private static float Measure(RouteField field, int cell, Vec point)
    {
        var ground = field.Passage.Graph.Ground;
        var nearest = ground.Clamp(cell, point);
        if (nearest != point)
        {
            cell = Sightline.CellAt(field, new(nearest + (ground.Center(cell) - nearest) * 0.01f, cell), point);
        }

        return cell >= 0 && field.Reaches(cell) && Wayfinder.Remaining(field, new(point, cell)) is var value and < float.PositiveInfinity ? value : float.NaN;
    }

    private int Nearest(float metres) => (int)MathF.Floor(metres * _perMetre + 0.5f);

    private Patch Cover(Ground ground, int cell)
    {
        (int left, int bottom, int right, int top) = (int.MaxValue, int.MaxValue, int.MinValue, int.MinValue);
        foreach (var side in ground.SidesOf(cell))
        {
            (int x, int y) = (Nearest(side.From.X), Nearest(side.From.Y));
            (left, bottom, right, top) = (Math.Min(left, x - 1), Math.Min(bottom, y - 1), Math.Max(right, x + 1), Math.Max(top, y + 1));
        }

        var values = new float[(right - left + 1) * (top - bottom + 1)];
        Array.Fill(values, NotYet);
        return new(left, bottom, right - left + 1, values);
    }

    private readonly record struct Patch(int Left, int Bottom, int Columns, float[] Values);
}
