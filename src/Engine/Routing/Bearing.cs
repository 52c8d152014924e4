using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>A direction to walk in, and for how many metres it can be kept.</summary>
internal readonly record struct Bearing(Vec Direction, float GoodFor)
{
    /// <summary>The cosine of the sharpest turn that is taken without a second thought, and the odds of putting off a turn right about.</summary>
    private const float Gentle = 0.3f, Stubbornness = 0.6f;

    /// <summary>The metres to the corner past which the direction leads, or to the way's end, if either is near.</summary>
    public float Straight { get; init; } = float.PositiveInfinity;

    /// <summary>The corner round which the way turns, or the point at which it ends, if either is near.</summary>
    public Vec? Mark { get; init; }

    /// <summary>
    /// Swinging wide of a corner can carry someone over the divide between two ways, and the other way sends them back.
    /// Whoever is told to turn sharply may therefore go on as they were; by lot, since any fixed rule has a trap of its own.
    /// The odds are slight at a right angle, or people would overshoot door posts and cross the stream that goes through.
    /// </summary>
    /// <param name="last">The direction that has just been walked.</param>
    /// <param name="lot">Between 0 and 1.</param>
    public Bearing After(Vec last, double lot)
    {
        float sharpness = (Gentle - Direction.Dot(last)) * (1 / (Gentle + 1));
        return lot < Stubbornness * sharpness * sharpness * sharpness && !last.IsZero ? this with { Direction = last } : this;
    }
}
