using DistCrowd.Engine.Ground;
using DistCrowd.Engine.People;

namespace DistCrowd.Engine.Measuring;

/// <summary>A person crossed a door, an exit or a measure line in the step that ended at a tick.</summary>
internal readonly record struct Crossing(int Tick, int Line, int Person, Hand Towards);

/// <summary>What became of a person. Ticks and the exit are <see cref="Person.None"/> where it did not happen.</summary>
internal readonly record struct Outcome(int Id, int Entered, int Started, int Finished, int Exit, float Distance)
{
    public static Outcome Of(in Person person) => new(person.Id, person.EnteredTick, person.StartedTick, person.FinishedTick, Person.None, person.Distance);
}

/// <summary>The people in a measure area at a tick, and the sum of their speeds in mm/s.</summary>
internal readonly record struct AreaReading(int Tick, int Area, int Count, long Speeds);

/// <summary>Takes what one region sees of single people. None of it passes through the coordinator.</summary>
internal interface IRecorder
{
    /// <summary>Where surfaces, delays, waits and doors are counted; null if they are not wanted.</summary>
    CountLog? Counts => null;

    void Add(Crossing crossing);

    void Add(Outcome outcome);

    void Add(AreaReading reading);

    void Add(WallForce force)
    {
    }

    void Add(BodyForce force)
    {
    }

    /// <summary>The list has ghosts in it too, which are to be passed over.</summary>
    void Sample(int tick, ReadOnlySpan<Person> people);

    /// <summary>Everything of a tick has been given.</summary>
    void EndTick()
    {
    }
}
