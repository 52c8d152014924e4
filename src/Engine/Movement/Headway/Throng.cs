using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What each lane's person makes of the crowd round them as a whole. People count the more the nearer they are.</summary>
internal readonly struct Throng<T>
    where T : unmanaged, IWide<T>
{
    private readonly T _ahead, _astray, _contest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Throng(ReadOnlySpan<Neighbor<T>> neighbors, ReadOnlySpan<LaneWalls<T>.Seen> walls, in WideVec<T> ownAim)
    {
        var aim = ownAim;
        T ahead = 0f, astray = 0f, closing = 0f, spacing = 0f, channel = 0f;
        foreach (ref readonly var other in neighbors)
        {
            var course = new WideVec<T>(other.Looks.Course.X, other.Looks.Course.Y);
            T near = T.Max((T)Sight - other.Distance, 0f), alike = aim.Dot(course), forward = aim.Dot(other.Towards), fellow = (alike > Fellowship) & near, apart = fellow * other.Distance;
            ahead += ((alike > Facing) & near) * T.Max(forward + Sideways, 0f);
            astray += near - near * alike;

            // Over the distance apart, the rate at which two courses close is how sharply the stream narrows.
            closing += fellow * (forward - course.Dot(other.Towards)) + apart * (other.Looks.Urge * (1 / Narrowing));
            spacing += apart;
        }

        foreach (ref readonly var wall in walls)
        {
            channel += T.Abs(aim.Cross(wall.Towards)) * T.Max((T)1f - wall.Distance * (1 / ChannelReach), 0f);
        }

        (_ahead, _astray) = (ahead, astray);
        _contest = Share(closing * Narrowing / (spacing + 0.075f) - T.Min(channel, 1f) * Orderliness) * Share((spacing - FewFellows) * (1 / MoreFellows));
    }

    /// <summary>
    /// Those who converge on an opening, or are among others who press, press too; between walls they queue instead.
    /// The longer someone's time gap, the less they ever press.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Urge(T before, T perTimeGap, float timeStep)
    {
        T keenness = T.Min(perTimeGap * perTimeGap * (KeenGap * KeenGap), 1f), wanted = _contest * keenness * keenness;

        // The small step down ends the fading at zero, short of the denormal range.
        return T.Max(before + (wanted - before) * T.Select(wanted > before, (T)Math.Min(1, timeStep / UrgeRises), (T)(timeStep / UrgeFades)) - 1e-6f, 0f);
    }

    /// <summary>The speed with nobody in the lane: less in a dense crowd, and among people who go other ways.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Speed(T pace, T timeGap, T urge)
    {
        T load = _ahead * pace * timeGap * ((T)Crowding - urge * (Crowding * UrgeOverCrowding));
        return pace * ((T)1f - T.Min(_astray * CautionGain, 1f) * Caution) / T.Sqrt(load * load + 1f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Share(T value) => T.Min(T.Max(value, 0f), 1f);
}
