using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>The columns that the headway model reads.</summary>
/// <param name="Motivations">The trait, as the bits of a float.</param>
/// <param name="Backings">The model's own; see <see cref="Surroundings{T}.Backing"/>.</param>
internal readonly record struct HeadwayColumns(Column<int> Motivations, Column<float> Backings);
