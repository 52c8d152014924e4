using System.Runtime.CompilerServices;
using DistCrowd.Engine.Behavior.Shapes;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Behavior.Selectors;

internal enum ChoiceKind
{
    /// <summary>The state has no goal selector.</summary>
    None,

    /// <summary>A place has been claimed, and the answer comes with the next tick.</summary>
    Claimed,

    /// <summary>No goal is to be had, at least for now.</summary>
    Refused,
    Point,
    Goal,
    Person,
}

/// <summary>What a selector has chosen for a person.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Number">The goal's number, the point's cell, or the person's line in the table of leaders.</param>
/// <param name="At">The point.</param>
internal readonly record struct Choice(ChoiceKind Kind, int Number = 0, Vec At = default);

/// <summary>Where a person is bound in this tick: a shape, moved by an offset.</summary>
/// <param name="Shape">What it looks like.</param>
/// <param name="Offset">What is added to the shape's coordinates.</param>
/// <param name="Cell">Ground on its level, or -1 if it has none.</param>
/// <param name="Goal">Null unless it is from a set.</param>
/// <param name="Moves">Whether it may be elsewhere in the next tick.</param>
internal readonly record struct ChosenGoal(IShape Shape, Vec Offset, int Cell, SetGoal? Goal, bool Moves)
{
    public Vec Center => Shape.Center + Offset;

    /// <summary>In plan.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float Distance(Vec from) => Shape.Distance(from - Offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec WalkTo(Vec from, float radius)
    {
        // Someone who is there already gets their own position back, not one that rounding has moved.
        var inShape = Shape.WalkTo(from - Offset, radius);
        return inShape == from - Offset ? from : inShape + Offset;
    }
}

/// <summary>Keeps each person's choice of goal, for velocity components and conditions to read.</summary>
internal sealed class ChosenGoals(CompileContext compiler)
{
    /// <summary>To be with somebody is to be within a metre of them.</summary>
    private static readonly IShape Company = new CircleShape { Center = default, Radius = 1 }.Compile(default, new());

    private readonly Column<Choice> _choices = compiler.AddColumn<Choice>("chosen goal");
    private readonly SetGoal[] _goals = GoalSets.Of(compiler).All;

    public Column<Choice> Choices => _choices;

    public SurfaceFilter Anywhere { get; } = SurfaceFilter.All(compiler);

    /// <summary>Null unless somebody follows a person.</summary>
    public Leaders? Leaders { get; set; }

    public static ChosenGoals Of(CompileContext compiler) => compiler.Once(() => new ChosenGoals(compiler));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref Choice ChoiceOf(ref Person person, DecisionContext context) => ref _choices.Of(ref person, context);

    /// <summary>Null while the person has no goal; see <see cref="Wait"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ChosenGoal? Find(ref Person person, DecisionContext context)
    {
        var (kind, number, at) = ChoiceOf(ref person, context);
        return kind switch
        {
            ChoiceKind.Point => new(PointShape.Origin, at, number, null, Moves: false),
            ChoiceKind.Goal when _goals[number] is var goal => new(goal.Shape, goal.OffsetAt(context.Tick), CellOf(goal, context), goal, goal.Path is not null),
            ChoiceKind.Person when Leaders!.Find(number, context) is { } spot => new(Company, spot.Position, spot.Cell, null, Moves: true),
            _ => null,
        };
    }

    /// <summary>Whether a person has asked for a goal and there is none to be had.</summary>
    public bool IsRefused(ref Person person, DecisionContext context)
    {
        var choice = ChoiceOf(ref person, context);
        return choice.Kind == ChoiceKind.Refused || (choice.Kind == ChoiceKind.Person && Leaders!.Find(choice.Number, context) is null);
    }

    /// <summary>Steers someone who has no goal: they stand.</summary>
    public void Wait(ref Person person, DecisionContext context)
    {
        person.Intent = ChoiceOf(ref person, context).Kind == ChoiceKind.Refused ? Intent.Trapped : Intent.Holding;
        person.Pace = 0;
    }

    /// <summary>Whether a person is on the goal's floor, and not above or below it.</summary>
    public bool IsLevel(in ChosenGoal chosen, in Person person, CellMesh ground) =>
        Anywhere.IsOpenGround || chosen.Cell < 0 || ground.Cells[chosen.Cell].Surface == person.Surface
        || (chosen.Goal is { Settings.On: not null } goal && goal.Floors.Has(person.Surface))
        || Math.Abs(ground.Height(chosen.Cell, chosen.Center) - person.Height) < Person.SameLevel;

    private int CellOf(SetGoal goal, DecisionContext context) =>
        goal.Path is null || Anywhere.IsOpenGround ? goal.Anchor.Cell : goal.SpotAt(context.Tick, context.Venue.Ground).Cell;
}
