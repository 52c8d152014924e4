using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;
using DistCrowd.Engine.Stages.Elements;

namespace DistCrowd.Engine.Facilities.Visits;

/// <summary>Counts, in each tick, those who are coming out of each <see cref="Doorway"/>.</summary>
internal sealed class AlightingWatch(Doorway[][] nearCell, Column<Visitor> visitors) : ITask
{
    public static void Install(Doorway[] doorways, CompileContext compiler)
    {
        if (doorways.Length == 0)
        {
            return;
        }

        Array.ForEach(doorways, doorway => doorway.Tallies = (compiler.NewTally(), compiler.NewTally(), compiler.NewTally()));
        compiler.AddTask(new AlightingWatch(Doorway.ByCell(doorways, compiler.Venue.Ground), Visitor.ColumnOf(compiler)));
    }

    public void Run(DecisionContext context)
    {
        foreach (ref var person in context.People.All)
        {
            bool isWalking = person is { Presence: Presence.Own, Intent: Intent.Going, Pace: not 0 };
            foreach (var doorway in isWalking ? nearCell[person.Cell].AsSpan() : [])
            {
                if (visitors.Of(ref person, context).Area != doorway.Area + 1)
                {
                    doorway.Watch(person, context);
                }
            }
        }
    }
}
