using DistCrowd.Engine.Crowds;

namespace DistCrowd.Engine.Regions;

/// <summary>A region's people from a checkpoint, and their memories end to end.</summary>
internal sealed record Roster(Person[] People, int[] Memory);
