namespace DistCrowd.Engine.Regions;

/// <summary>The parts of a region's tick, for whoever times them.</summary>
internal enum TickPhase
{
    /// <summary>Taking in border messages and newcomers, and sorting the people.</summary>
    Arrange,

    /// <summary>Transitions, goals and routes.</summary>
    Decide,

    /// <summary>The movement model.</summary>
    Move,

    /// <summary>Walls and doors.</summary>
    Confine,

    /// <summary>Counting and recording.</summary>
    Measure,

    /// <summary>Packing border messages.</summary>
    Borders,
}
