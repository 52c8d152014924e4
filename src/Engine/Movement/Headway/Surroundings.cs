using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;
using static DistCrowd.Engine.Movement.Headway.HeadwayRules;

namespace DistCrowd.Engine.Movement.Headway;

/// <summary>What each lane's person makes of the crowd round them as a whole. People count the more the nearer they are.</summary>
internal struct Surroundings<T>
    where T : unmanaged, IWide<T>
{
    /// <summary>The sums of the weights ahead and all round in a crowd of one person per m², less the room that the own body takes.</summary>
    private const float AreaAhead = 0.62f, AreaAround = 1.95f;

    /// <summary>With a weight of fellows below the first, about one near by, people are not in a crowd. With the second more, they are.</summary>
    private const float FewFellows = 0.2f, MoreFellows = 0.4f;

    /// <summary>People per m² ahead.</summary>
    public T DensityAhead;

    /// <summary>The part of that which is people who go first, and the part of those who are in the person's own queue.</summary>
    public T DensityOfLeaders, DensityOfQueue;

    /// <summary>People per m² to each side.</summary>
    public T DensityOnLeft, DensityOnRight;

    /// <summary>How close walls are at the person's elbows: about 1 in a passage of shoulder width.</summary>
    public T Hemmed;

    /// <summary>How much of the view to the sides is cut off by walls: 1 for each wall that the person's centre touches.</summary>
    public T CutOff;

    /// <summary>People per m² all round.</summary>
    public T DensityAround;

    /// <summary>Points to the denser side, and is about as long as the number of people more on that side.</summary>
    public WideVec<T> Denser;

    /// <summary>The mean speed of those ahead, along or against the person's aim.</summary>
    public T SpeedAhead;

    /// <summary>The mean speed of those ahead along the person's aim alone.</summary>
    public T SpeedOfQueue;

    /// <summary>From 0 at the tail of a queue towards 1 with a long one behind. Each takes it from those behind them.</summary>
    public T Backing;

    /// <summary>The weight of fellows on the left, less that on the right, where there is open floor to spread over.</summary>
    public T FellowsOnLeft;

    /// <summary>From 0 to 1: how plainly the person is one of a crowd that converges on an opening.</summary>
    public T Contest;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey(ReadOnlySpan<Neighbor<T>> neighbors, ReadOnlySpan<LaneWalls<T>.Seen> walls, in WideVec<T> aim)
    {
        T wallsAlongside = 0f;
        Hemmed = 0f;
        CutOff = 0f;
        foreach (ref readonly var wall in walls)
        {
            T nearness = Share(((T)CellMesh.WallReach - wall.Distance) * (1 / (CellMesh.WallReach - Alongside)));
            T beside = T.Abs(aim.Cross(wall.Towards));
            wallsAlongside += beside * nearness;
            CutOff += beside * T.Max((T)1f - wall.Distance * (1 / CrowdRadius), 0f);
            T metresAlong = T.Min(T.Abs(aim.Dot(wall.Left - wall.Right)), 1f);
            Hemmed += beside * metresAlong * T.Max((T)1f - wall.Distance * (1 / ElbowRoom), 0f);
        }

        SurveyDensity(neighbors, aim);
        SurveyFellows(neighbors, T.Min(wallsAlongside, 1f));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurveyDensity(ReadOnlySpan<Neighbor<T>> neighbors, in WideVec<T> ownAim)
    {
        var aim = ownAim;
        WideVec<T> denser = default;
        T around = 0f, ahead = 0f, leaders = 0f, queue = 0f, onRight = 0f, speeds = 0f, onward = 0f;
        foreach (ref readonly var other in neighbors)
        {
            T front = other.Weight * T.Max(other.Ahead, 0f);
            around += other.Weight;
            denser += other.Towards * other.Weight;
            ahead += front;
            leaders += front & other.Leads;
            queue += front & other.Leads & (other.Alike > SameQueue);
            onRight += other.Weight * T.Max(-other.Aside, 0f);
            T along = front * aim.Dot(other.Looks.Velocity);
            speeds += T.Abs(along);
            onward += along;
        }

        DensityAhead = ahead * (1 / AreaAhead);
        DensityOfLeaders = leaders * (1 / AreaAhead);
        DensityOfQueue = queue * (1 / AreaAhead);
        DensityOnRight = onRight * (1 / AreaAhead);
        DensityOnLeft = DensityOnRight + aim.Cross(denser) * (1 / AreaAhead);
        DensityAround = around * (1 / AreaAround);
        Denser = denser;
        SpeedAhead = speeds / T.Max(ahead, 1e-3f);
        SpeedOfQueue = onward / T.Max(ahead, 1e-3f);
    }

    /// <summary>Fellows are those who go the same way.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurveyFellows(ReadOnlySpan<Neighbor<T>> neighbors, in T walled)
    {
        T behind = 0f, backing = 0f, onLeft = 0f, closing = 0f, spacing = 0f, urges = 0f;
        foreach (ref readonly var other in neighbors)
        {
            T fellow = (other.Alike > SameWay) & other.Weight;
            T back = fellow * T.Max(-other.Ahead, 0f);
            T apart = fellow * other.Distance;
            behind += back;
            backing += back * other.Looks.Backing;
            onLeft += fellow * other.Aside;
            closing += fellow * (other.Ahead - other.Looks.Course.Dot(other.Towards));
            spacing += apart;
            urges += apart * other.Looks.Urge;
        }

        // The least weight makes the backing fade out as the last person behind gets out of range.
        Backing = (backing * (1 - BackingPerRow) + behind * BackingPerRow) / T.Max(behind, 0.05f);

        // Over the distance apart, the rate at which two courses close is how sharply the stream narrows.
        T inCrowd = Share((spacing - FewFellows) * (1 / MoreFellows));
        T converging = (closing * Narrowing + urges * UrgeCaught) / (spacing + 0.075f);
        Contest = Share(converging - walled * Orderliness) * inCrowd;

        // The side of a wall is empty of people too, but there is no room to be had there.
        FellowsOnLeft = onLeft * ((T)1f - walled) * Share((spacing - SpreadFrom) * (1 / SpreadFrom));
    }
}
