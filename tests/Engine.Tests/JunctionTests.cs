using CsCheck;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Routing;

namespace DistCrowd.Engine.Tests;

public sealed class JunctionTests
{
    /// <summary>
    /// Cells of three to seven corners on a circle of 2 m, whose first side is a wall,
    /// and whose other sides lead to the cell of their own number.
    /// </summary>
    private static readonly Gen<Side[]> Cells = Gen.Float[0, 0.4f].Array[3, 7].Select(jitters =>
    {
        Vec[] corners = [.. jitters.Select((jitter, i) => (i + jitter) * MathF.Tau / jitters.Length)
            .Select(angle => new Vec(2 * MathF.Cos(angle), 2 * MathF.Sin(angle)))];
        return corners.Select((corner, i) => new Side(corner, corners[(i + 1) % corners.Length], i == 0 ? -1 : i, -1, default)).ToArray();
    });

    private static readonly Gen<Vec> Points = Gen.Select(Gen.Float[-1, 1], Gen.Float[-1, 1], (x, y) => new Vec(x, y));

    [Fact]
    public void The_way_out_of_a_cell_is_to_the_last_bit_the_best_of_those_through_its_portals() =>
        Property.Holds(Gen.Select(Cells, Points, Gen.Float[10, 14].Array[7], Gen.Float[1, 3]), 500, test =>
        {
            var sides = test.Item1;
            var point = test.Item2 * 0.3f;
            var values = test.Item3;
            float cost = test.Item4;
            var best = sides.Index().Skip(1).Select(side => (
                Value: Wavefront.Through(point, side.Item, values[side.Index], values[(side.Index + 1) % sides.Length], cost, out float share),
                Share: share,
                Side: side.Item,
                Right: side.Index))
                .MinBy(way => way.Value);
            Outlet found = default;
            Assert.True(Of(sides).Leave(point, atNode: -1, cameFrom: -1, values, cost, ref found));
            Assert.Equal(best, (found.Value, found.Share, found.Side, found.Right));
        });

    [Fact]
    public void A_wave_offers_each_higher_corner_to_the_last_bit_its_best_way_through_the_finished_ones() =>
        Property.Holds(Gen.Select(Cells, Gen.Int[0, 6], Gen.Float[10, 18].Array[7], Gen.Bool.Array[7], Gen.Float[1, 2]), 500, test =>
        {
            var (sides, number, values, done, cost) = test;
            int finished = number % sides.Length;
            var gaining = Enumerable.Range(0, sides.Length).Where(corner => values[corner] > values[finished] && WayOf(corner) < values[corner]);
            uint offered = Of(sides).Cross(finished, values, done, cost, out var ways);
            Assert.Equal(
                gaining.Select(corner => (corner, WayOf(corner))),
                Enumerable.Range(0, 8).Where(corner => (offered >> corner & 1) != 0).Select(corner => (corner, ways[corner])));

            float WayOf(int corner)
            {
                int after = (finished + 1) % sides.Length;
                int before = (finished + sides.Length - 1) % sides.Length;
                var point = sides[corner].From;
                float straight = values[finished] + cost * (point - sides[finished].From).Length;
                float byAfter = Wavefront.Through(point, sides[finished], values[finished], values[after], cost, out _);
                float byBefore = Wavefront.Through(point, sides[before], values[before], values[finished], cost, out _);
                return Math.Min(
                    Math.Min(straight, done[after] && corner != after && !sides[finished].IsWall ? byAfter : straight),
                    done[before] && corner != before && !sides[before].IsWall ? byBefore : straight);
            }
        });

    [Fact]
    public void A_cell_holds_the_points_that_are_inside_all_its_sides() => Property.Holds(Gen.Select(Cells, Points), 500, test =>
    {
        var sides = test.Item1;
        var point = test.Item2 * 2;
        float inside = sides.Min(side => -side.Outward.Dot(point - side.From));
        Assert.True(Math.Abs(inside - 0.1f) < 1e-4f || Of(sides).Holds(point, 0.1f) == inside > 0.1f);
    });

    [Fact]
    public void A_line_leads_to_what_is_beyond_the_side_that_it_meets() =>
        Property.Holds(Gen.Select(Cells, Points, Gen.Int[0, 6], Gen.Float[0.01f, 0.99f]), 500, test =>
        {
            var point = test.Item2 * 0.2f;
            var side = test.Item1[test.Item3 % test.Item1.Length];
            Assert.Equal(side.Next, Of(test.Item1).Beyond(point, side.From + (side.To - side.From) * test.Item4 - point).Cell);
        });

    [Fact]
    public void Nothing_is_told_of_a_cell_with_a_door()
    {
        var junction = Of([new(new(0, 0), new(2, 0), 1, -1, default), new(new(2, 0), new(0, 2), 2, 0, default), new(new(0, 2), new(0, 0), 3, -1, default)]);
        Outlet found = default;
        Assert.False(junction.Leave(new(0.5f, 0.5f), -1, -1, [1, 2, 3], 1, ref found));
        Assert.False(junction.Holds(new(0.5f, 0.5f), 0.01f));
        Assert.True(junction.Beyond(new(0.5f, 0.5f), new(0, -1)).Cell < 0);
    }

    [Fact]
    public void A_waves_front_gives_its_nodes_by_value_and_then_by_number() =>
        Property.Holds(Gen.Select(Gen.Int[0, 20], Gen.Int[0, 9], Gen.Int[0, 2]).Array[0, 300], 100, moves =>
        {
            var front = new NodeQueue();
            var held = new List<(int Value, int Node)>();
            foreach (var (value, node, kind) in moves)
            {
                if (kind > 0 || held.Count == 0)
                {
                    front.Add(node, value);
                    held.Add((value, node));
                    continue;
                }

                Assert.Equal(held.Min().Node, front.First);
                front.DropFirst();
                held.Remove(held.Min());
                Assert.Equal(held.Count == 0, front.IsEmpty);
            }
        });

    private static Junction Of(Side[] sides) => new(sides, [.. sides.Select((_, i) => (i, (i + 1) % sides.Length))]);
}
