using System.Text;
using CsCheck;
using DistCrowd.Formats.Plans;
using DistCrowd.Formats.Plans.Importing;
using static DistCrowd.Formats.Tests.Plans.Cad;

namespace DistCrowd.Formats.Tests.Plans;

public sealed class FloorTests
{
    [Fact]
    public void Loose_walls_enclose_the_same_floor_wherever_they_lie_and_however_badly_they_meet() =>
        Property.Holds(Gen.Select(Gen.Double[0, Math.Tau], Gen.Double[-0.1, 0.15], Gen.Int[0, 1].Select(survey => survey * 5e6)), 80, drawing =>
        {
            // An L of 10 by 8 m less 4 by 3 m, with two doors 1 m and a window 3 m wide in its outer wall, and a partition with a doorway.
            var (angle, miss, far) = drawing;
            double[][] walls =
            [
                [0, 0, 2, 0], [3, 0, 3.5, 0], [4.5, 0, 10 - miss, 0], [10, 0, 10, 5 - miss], [10, 5, 6 + miss, 5], [6, 5, 6, 8 - miss],
                [6, 8, 4.5, 8], [1.5, 8, miss, 8], [0, 8, 0, miss], [5, miss, 5, 3], [5, 4, 5, 8 - miss],
            ];
            var (sin, cos) = Math.SinCos(angle);
            var import = Import(
                File(string.Concat(walls.Select(wall => Line("WALLS", X(wall[0], wall[1]), Y(wall[0], wall[1]), X(wall[2], wall[3]), Y(wall[2], wall[3]))))));
            Assert.Equal(68, import.Totals().Area, 0.5);
            Assert.Equal([1, 1, 3], import.Openings.Select(opening => Math.Round(opening.Line.Length, 2)).Order());

            double X(double x, double y) => far + x * cos - y * sin;

            double Y(double x, double y) => far + x * sin + y * cos;
        });

    [Fact]
    public void A_thin_wall_between_two_rooms_with_exits_of_their_own_stays_a_wall()
    {
        var trial = Import(File(Box("walls", 0, 0, 10, 4)
            + Line("walls", 2, 0, 2, 4)
            + Line("exits", 0, 1, 0, 3)
            + Line("exits", 10, 1, 10, 3)
            + Box("crowd", 2.2, 0, 4, 4)
            + Label("crowd", 3, 2, "number=8"))).Evacuates(8);
        Assert.Equal((0, 8), (trial.Times("exit-1").Length, trial.Times("exit-2").Length));
    }

    [Fact]
    public void People_turn_back_round_the_end_of_a_wall_however_thin_it_is() =>
        Property.Holds(Gen.Select(Gen.Double[0.02, 0.25], Gen.Double[2, 3]), 20, wall =>
            Import(
                File(Box("floor", 0, 0, wall.Item2 + 0.75, 3) + Box("obstacles", -1, 1.2, wall.Item2, 1.2 + wall.Item1) + Line("exits", 0, 0, 0, 1)),
                new() { Crowd = 8 }).Evacuates(8));

    [Fact]
    public void A_door_opens_the_wall_that_it_is_drawn_on_and_a_room_without_one_is_reported()
    {
        var import = Import(
            File(Box("floor", 0, 0, 12, 4) + Line("walls", 4, 0, 4, 4) + Line("walls", 8, 0, 8, 4) + Line("doors", 4, 1, 4, 2) + Line("exits", 0, 1, 0, 3)),
            new() { Crowd = 20 });
        Assert.Equal(32, import.Totals().Area, 0.01);
        Assert.Contains("1 closed space of 16 m²", import.Told());
        Assert.NotEmpty(import.Evacuates(20).Times("door-1"));
    }

    [Fact]
    public void Lines_and_arcs_that_meet_make_one_outline() =>
        Assert.Equal(
            Math.PI * 8 - 1,
            Import(File(Line("floor", -4, 0, 4, 0) + Entity("ARC", "floor", 40, 4, 50, 0, 51, 180) + Box("obstacles", 0, 1, 1, 2))).Totals().Area,
            0.15);

    [Fact]
    public void Two_files_are_stacked_and_joined_by_a_stair()
    {
        string ground = File(Box("floor", 0, 0, 12, 8) + Outline("stairs", 3, 1, 3, 3, 8, 3, 8, 1) + Line("exits", 0, 4, 0, 6));
        string upper = File(Box("floor", 0, 0, 12, 8) + Box("crowd", 0, 4, 10, 8));
        var import = new Import([new("ground.dxf", Encoding.UTF8.GetBytes(ground)), new("upper.dxf", Encoding.UTF8.GetBytes(upper), 3)], new(), "plan.json");
        Assert.Contains("\"width\": 2, \"joins\": [\"floor-1\", \"floor-2\"], \"outline\": [[3, 3], [3, 1], [8, 1], [8, 3]]", import.Json());
        Assert.All(import.Evacuates(40).World.Population.Cohorts[0].Starts, start => Assert.True(start.Position.Y > 0));
    }

    [Fact]
    public void Layers_and_faces_in_space_make_storeys_seats_and_all()
    {
        string ramp = Entity("3DFACE", "Ramps", 10, 10, 20, 0, 30, 0, 11, 10, 21, 2, 31, 0, 12, 20, 22, 2, 32, 1, 13, 20, 23, 0, 33, 1);
        var import = Import(File(Box("floor", 0, 0, 10, 4)
            + ramp
            + Box("floor@1", 20, 0, 30, 8)
            + Box("seating@1", 22, 2, 27, 6)
            + Line("exit", 0, 0, 0, 2)
            + Line("measures", 15, 0, 15, 2)), new() { Crowd = 50 });
        Assert.Equal(50, import.Totals().Seats);
        Assert.Equal(50, import.Evacuates(50).Times("line-1").Length);
    }

    [Fact]
    public void A_lift_stops_on_each_floor_that_it_lies_on()
    {
        string lift = Box("lifts", 1, 1, 3, 3) + Label("lifts", 2, 2, "capacity=8 cycleTime=20");
        var import = Import(
            File(Box("floor", 0, 0, 8, 6) + Box("floor@4", 0, 0, 8, 6) + lift + Box("refuges@4", 6, 4, 8, 6) + Line("exits", 8, 0, 8, 2)),
            new() { Crowd = 10 });
        Assert.DoesNotContain("missing", import.Told());
        var venue = import.Evacuates(10).World.Scenario.Venue;
        Assert.Equal(("floor-1, floor-2", "floor-2"), (venue.Lifts.Single().On.ToString(), venue.Refuges.Single().On!.ToString()));
    }

    [Fact]
    public void With_no_known_layer_the_layers_are_listed_and_a_command_is_suggested()
    {
        string refusal = Refusal(File(Box("Mauerwerk EG", 0, 0, 9000, 6000) + Line("Schraffur Mauer", 0, 0, 1, 1), units: 4));
        Assert.Contains("\"Mauerwerk EG\": 1 LWPOLYLINE; 1 closed; 9 by 6 m", refusal);
        Assert.EndsWith("distcrowd import plan.dxf --walls 'Mauerwerk EG'", refusal);
    }

    [Fact]
    public void A_flag_that_fits_no_layer_is_an_error() =>
        Assert.Contains("no layer is called \"wals\"", Refusal(File(Box("walls", 0, 0, 9, 6)), new() { Layers = [("wals", Role.Walls)] }));

    [Fact]
    public void The_bottleneck_imports_with_no_flags_and_evacuates()
    {
        var import = Cad.Reference("iso-bottleneck.dxf");
        Assert.Equal(220, import.Totals().Area, 0.01);
        Assert.Equal(0.2, import.Evacuates(20).World.Population.Cohorts[0].LargestRadius);
    }

    [Fact]
    public void The_gallery_imports_with_no_flags_and_evacuates()
    {
        var import = Cad.Reference("gallery.dxf");
        Assert.InRange(import.Totals().People, 100, 130);
        import.Evacuates(import.Totals().People);
    }

    [Fact]
    public void The_house_is_read_in_the_inches_of_its_door_swings_and_evacuates()
    {
        var import = Cad.Reference("house-floorplan.dxf", new() { ExitOpenings = [1], Crowd = 30 });
        Assert.Contains("It is read in inches", import.Told());
        Assert.InRange(import.Totals().Area, 190, 200);
        Assert.Equal([0.6, 0.6, 0.9, 1.2, 1.5, 1.5, 1.8, 1.8, 4.9], import.Openings.Select(opening => Math.Round(opening.Line.Length, 1)).Order());
        import.Evacuates(30);
    }

    [Fact]
    public void The_German_plan_evacuates()
    {
        var import = Cad.Reference(
            "german-floorplan-r12.dxf",
            new() { Layers = [("mauerwerk", Role.Walls), ("TRENN*", Role.Walls)], Exits = [[new(19.3, 9.4)]], Crowd = 40 });
        Assert.InRange(import.Totals().Area, 215, 240);
        import.Evacuates(40);
    }
}
