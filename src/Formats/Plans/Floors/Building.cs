using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Settings;
using DistCrowd.Formats.Plans.Symbols;

namespace DistCrowd.Formats.Plans.Floors;

/// <summary>Stacks the storeys of a plan, joins them by its stairs, and drafts the venue.</summary>
internal sealed class Building
{
    /// <summary>How far, in metres, a stair's end may be from the floor that it is meant to meet.</summary>
    private const double Step = 0.1;

    private readonly ImportOptions _options;
    private readonly Notes _notes;
    private readonly (Storey Storey, Segment Line)[] _openings;
    private readonly List<Slope> _slopes;
    private readonly List<(Mark Mark, List<(Segment Line, Space On)> Lines)> _exits = [];

    public Building(List<Mark> marks, ImportOptions options, Notes notes)
    {
        _options = options;
        _notes = notes;
        Marks = ParameterTexts.Apply(StairSymbols.Apply(OnStoreys(marks), notes), notes);
        double[] heights = [.. Marks.Where(mark => mark.Role is Role.Floor or Role.Room or Role.Walls && !IsSlope(mark))
            .Select(mark => mark.Elevation)
            .Distinct()
            .Order()];
        _slopes = [.. Marks.Where(IsSlope).Select(mark => Slope.Of(mark, heights, notes)).OfType<Slope>()];
        var flat = Marks.Where(mark => !IsSlope(mark)).ToLookup(mark => mark.Elevation);
        var stairwells = new Stairwells(_slopes, Marks.FindAll(mark => mark.Role == Role.Floor));
        Storeys = [.. heights.Select(height => new Storey(height, flat[height].ToLookup(mark => mark.Role), stairwells.At(height), options, notes))];
        _openings = [.. Storeys.SelectMany(storey => storey.Openings.Select(opening => (storey, opening)))];
        foreach (var mark in flat.Where(level => !heights.Contains(level.Key))
            .SelectMany(level => level)
            .Where(mark => mark.Role is Role.Doors or Role.Obstacles))
        {
            notes.Skip(mark, "there is no floor at its elevation");
        }

        if (HasFloor)
        {
            AddExits(options);
        }

        foreach (var storey in Storeys)
        {
            var ends = _slopes.SelectMany(slope => slope.EdgesAt(storey.Elevation));
            ends.SelectMany(end => (Space?[])[storey.At(end.Middle + end.Direction.Left * Step), storey.At(end.Middle - end.Direction.Left * Step)])
                .OfType<Space>().ToList().ForEach(space => space.IsKept = true);
        }
    }

    /// <summary>Those that have a role, with what their parameter texts say.</summary>
    public List<Mark> Marks { get; }

    /// <summary>From the lowest up.</summary>
    public Storey[] Storeys { get; }

    public bool HasFloor => _slopes.Count > 0 || Storeys.Any(storey => storey.Spaces.Length > 0);

    public void Draft(ScenarioDraft draft, Ids ids, Sketch sketch)
    {
        sketch.Openings.AddRange(_openings.Select(opening => new Opening(opening.Storey.Elevation, opening.Storey.WithFloorOnLeft(opening.Line))));
        foreach (int number in _options.ExitOpenings.Distinct())
        {
            var (storey, line) = _openings[sketch.IndexOfOpening(number)];
            AddExit(new("--exit", "flag", [new(line.From.X, line.From.Y), new(line.To.X, line.To.Y)], false, default), [storey]);
        }

        AddOuterDoors();
        foreach (var storey in Storeys)
        {
            foreach (var space in storey.Spaces.Where(space => space.IsKept))
            {
                Point[][] rings = [.. Rings.Of(space.Shape)];
                space.Id = ids.For(null, "floor");
                draft.Surfaces.Add(new()
                {
                    ["id"] = space.Id,
                    ["elevation"] = storey.Elevation == 0 ? null : storey.Elevation,
                    ["outline"] = rings[0],
                    ["holes"] = rings.Length > 1 ? rings[1..] : null,
                });
            }

            draft.Walls.AddRange(storey.Walls().Select(wall => new Entry { ["on"] = wall.On.Id, ["line"] = wall.Line }));
            DraftDoors(storey, draft, ids);
            if (storey.Spaces.Where(space => !space.IsKept).ToList() is [_, ..] shut)
            {
                sketch.LeftOut.AddRange(shut.Select(space => new Region(storey.Elevation, [.. Rings.Of(space.Shape)])));
                string spaces = shut.Count == 1 ? "closed space" : "closed spaces";
                _notes.Warn(
                    $"at elevation {storey.Elevation}, no door, exit or stair leads to {shut.Count} {spaces} of {shut.Sum(space => space.Shape.Area):0} m². "
                    + $"That floor is left out, and is orange in the picture.");
            }
        }

        DraftGaps(draft, ids);
        draft.Surfaces.AddRange(_slopes.Select(slope => slope.ToEntry(ids.For(slope.Mark, slope.Kind))));
        Marks.FindAll(mark => mark.Role == Role.Lifts).ForEach(lift => AddLift(lift, draft, ids));
        foreach (var (mark, lines) in _exits)
        {
            string id = ids.For(mark, "exit");
            draft.Exits.AddRange(lines.Select(side => Door(lines.Count == 1 ? id : ids.For(null, id), mark, side.Line, side.On)));
        }
    }

    private static Entry Door(string id, Mark mark, Segment line, Space on) =>
        new() { ["id"] = id, ["on"] = on.Id, ["line"] = line, ["maxFlow"] = mark.Number("maxflow") };

    private static bool IsSlope(Mark mark) =>
        mark.Role is Role.Stairs or Role.Ramps or Role.Escalators or Role.Seating or Role.Landing
        || (mark is { Role: Role.Floor, Closed: true } && mark.IsDrawnInSpace);

    /// <summary>
    /// A floor that is drawn at a height is a storey, and all else goes with the highest
    /// floor that is not above it. Walls alone often have stray heights.
    /// </summary>
    private static List<Mark> OnStoreys(List<Mark> marks)
    {
        var floors = marks.Where(mark => mark is { Role: Role.Floor, Text: null } && !IsSlope(mark)).GroupBy(mark => mark.Elevation)
            .ToDictionary(level => level.Key, level => level.Select(mark => Math.Round(mark.Points[0].Z ?? 0, 2)).Distinct().Order().ToArray());
        return marks.ConvertAll(mark => mark with { Elevation = Math.Round(mark.Elevation + Above(mark), 3) + 0.0 });

        double Above(Mark mark) => floors.TryGetValue(mark.Elevation, out double[]? heights) && !(IsSlope(mark) && mark.IsDrawnInSpace)
            ? heights.LastOrDefault(height => height <= (mark.Points[0].Z ?? 0) + Tolerance.Noise, heights[0])
            : 0;
    }

    /// <summary>A swing in the outer wall shows a door there, but not that it is a way out; so it is an exit only if the user names none.</summary>
    private void AddOuterDoors()
    {
        var outer = Storeys.SelectMany(storey => storey.Doors.Select(door => (storey, door.Mark, Opening: storey.OpeningAt(door.Line))))
            .Where(door => door.Mark.Kind == Mark.SwingKind && door.Opening is not null)
            .ToList();
        double ground = Storeys.Select(storey => storey.Elevation).DefaultIfEmpty().MinBy(Math.Abs);
        bool hasExits = _exits.Count > 0;
        foreach (var (storey, mark, opening) in outer)
        {
            if (hasExits || storey.Elevation != ground)
            {
                _notes.Skip("door in the outer wall, which stays shut unless --exit names its opening", mark.Place);
            }
            else if (AddExit(mark.Redrawn([opening!.Value.From, opening.Value.To]), [storey]))
            {
                _notes.Warn($"no exit is named, so each door that swings in the ground floor's outer wall is one. --exit N chooses among them.");
            }
        }
    }

    private void DraftDoors(Storey storey, ScenarioDraft draft, Ids ids)
    {
        foreach (var (mark, line) in storey.Doors.Where(door => door.Mark.Kind != Mark.SwingKind || storey.OpeningAt(door.Line) is null))
        {
            if (Doorways.Served(line, storey).FirstOrDefault(space => space.IsKept) is { } space)
            {
                draft.Doors.Add(Door(ids.For(mark, "door"), mark, line, space));
            }
            else
            {
                _notes.Skip(mark, "it lies on no floor that is used");
            }
        }
    }

    /// <summary>They come after the doors that were drawn, whose numbers then do not depend on them.</summary>
    private void DraftGaps(ScenarioDraft draft, Ids ids)
    {
        var exits = new Linework(_exits.SelectMany(exit => exit.Lines).Select(side => side.Line));
        var gaps = Storeys.SelectMany(storey => storey.BareDoorways().Select(gap => (gap, On: storey.At(gap.Middle))))
            .Where(found => found.On is not null && !exits.Touches(found.gap.Middle, 0.5))
            .ToList();
        draft.Doors.AddRange(gaps.Select(found => new Entry { ["id"] = ids.Next("doorway"), ["on"] = found.On!.Id, ["line"] = found.gap }));
        _notes.Read.AddRange(gaps.Count > 0 ? [$"{gaps.Count} gaps in the walls as open doors, named doorway-1 and so on"] : []);
    }

    /// <summary>A lift is drawn once, and stops on every floor that its car lies on. No figure for its work would be a safe guess.</summary>
    private void AddLift(Mark lift, ScenarioDraft draft, Ids ids)
    {
        var middle = lift.Flat.Aggregate((a, b) => a + b) * (1.0 / lift.Points.Length);
        string[] stops = [.. Storeys.Select(storey => storey.At(middle)).Where(space => space is { IsKept: true }).Select(space => space!.Id)];
        if (lift.Closed && stops.Length > 1 && lift.Number("capacity") is { } capacity && lift.Number("cycletime") is { } cycleTime)
        {
            draft.Lifts.Add(new()
            {
                ["id"] = ids.For(lift, "lift"),
                ["on"] = stops,
                ["capacity"] = (int)capacity,
                ["cycleTime"] = cycleTime,
                ["outline"] = lift.Flat,
            });
        }
        else
        {
            _notes.Skip(lift, "a lift needs an outline on two floors, and texts such as capacity=8 and cycleTime=40");
        }
    }

    private void AddExits(ImportOptions options)
    {
        foreach (var mark in Marks.Where(mark => mark.Role == Role.Exits))
        {
            if (!AddExit(mark, Storeys.Where(storey => storey.Elevation == mark.Elevation)))
            {
                _notes.Skip(mark, "it lies by no floor, or is under 0.3 m wide");
            }
        }

        foreach (var points in options.Exits)
        {
            var mark = new Mark("--exit", "flag", points, false, default) { Role = Role.Exits };
            if (!AddExit(mark, Storeys.Where(storey => !(Math.Abs(storey.Elevation - points[0].Z ?? 0) > 0.5)).OrderBy(storey => Math.Abs(storey.Elevation))))
            {
                var box = Rings.Box(Storeys.SelectMany(storey => storey.Spaces).SelectMany(space => Rings.Corners(space.Area.Box)));
                throw new BadInputException(
                    default,
                    $"--exit at {mark.Flat[0]} is neither a point within 1 m of a wall nor a line of 0.3 m or more on the floor. "
                    + $"It is in metres, and the floor spans x {box.MinX:0.##} to {box.MaxX:0.##}, y {box.MinY:0.##} to {box.MaxY:0.##}.");
            }
        }
    }

    private bool AddExit(Mark mark, IEnumerable<Storey> storeys)
    {
        if (storeys.Select(storey => Doorways.Exit(mark, storey, _notes)).FirstOrDefault(found => found.Count > 0) is not { } lines)
        {
            return false;
        }

        lines.ForEach(side => side.On.IsKept = true);
        _exits.Add((mark, lines));
        return true;
    }
}
