using System.Runtime.CompilerServices;
using DistCrowd.Engine.Ground;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Routing;

/// <summary>Where some people can walk in a situation, and what each metre there counts for.</summary>
internal sealed class WalkingCosts
{
    private readonly bool[] _open;
    private readonly Vec[] _belts;

    /// <param name="layout">The ground.</param>
    /// <param name="venue">Its doors and links.</param>
    /// <param name="access">Whose passage it is.</param>
    /// <param name="situation">What is open, running and slow.</param>
    /// <param name="crowding">For each patch; empty to take the venue as empty.</param>
    public WalkingCosts(RouteGround layout, Venue venue, Access access, Situation situation, byte[] crowding)
    {
        Layout = layout;
        Graph = layout.Graph;
        Venue = venue;
        Access = access;
        _open = [.. situation.Open.Zip(venue.Doors, (isOpen, door) => (isOpen || access.ThroughShutDoors) && door.Segment.Length >= access.NarrowestGap)];
        Links = [.. venue.Links.Where(link => !situation.StoppedLinks.Contains(link.Number))];
        var ground = Graph.Ground;
        var bySurface = new float[ground.Surfaces.Length];
        _belts = new Vec[bySurface.Length];
        foreach (var surface in ground.Surfaces)
        {
            var terrain = ground.Terrain[surface.Number];
            float belt = situation.BeltSpeed(surface);
            _belts[surface.Number] = terrain.Belt(belt).Unit;
            bySurface[surface.Number] = access.StepFree && terrain.HasSteps ? float.PositiveInfinity
                : belt == 0 ? terrain.Slowness
                : terrain.SlownessRunning(belt);
        }

        Cost = new float[ground.Cells.Length];
        for (int cell = 0; cell < Cost.Length; cell++)
        {
            Cost[cell] = layout.IsBlocked[cell] ? float.PositiveInfinity
                : bySurface[ground.Cells[cell].Surface] * (crowding.Length == 0 ? 1 : Crowding.Slowness(crowding[layout.Patches[cell]]));
        }

        WeighZones(situation.Zones);
        WeighFire();
        IsPlain = !Cost.AsSpan().Contains(float.PositiveInfinity) && Array.TrueForAll(_belts, belt => belt.IsZero);
    }

    public RouteGround Layout { get; }

    public RouteGraph Graph { get; }

    public Venue Venue { get; }

    public Access Access { get; }

    /// <summary>Those that are running.</summary>
    public Link[] Links { get; }

    /// <summary>For each cell; never under 1, and infinite where these people cannot go.</summary>
    public float[] Cost { get; }

    /// <summary>No cell is closed or carries people, which saves a look at each neighbouring cell.</summary>
    public bool IsPlain { get; }

    /// <summary>The direction in which a cell carries people; zero unless it is on a running escalator.</summary>
    public Vec Belt(int cell) => IsPlain ? default : _belts[Graph.Ground.Cells[cell].Surface];

    public bool IsOpen(int door, Hand towards) => _open[door] && Venue.Doors[door].Allows(towards) && (Access.MayUse(door) || Venue.Doors[door].IsExit);

    /// <summary>Whether there is floor beyond a side that can be stepped on to from here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool LeadsOn(in Side side) =>
        side.Next >= 0 && (IsPlain || (float.IsFinite(Cost[side.Next]) && !RunsAgainst(side)));

    /// <summary>Whether others on the same ground, as of another run, would give the same fields.</summary>
    public bool GiveSameWays(WalkingCosts other) =>
        Access.StepFree == other.Access.StepFree
        && Access.Detours.AsSpan().SequenceEqual(other.Access.Detours)
        && _open.AsSpan().SequenceEqual(other._open)
        && _belts.SequenceEqual(other._belts)
        && Links.SequenceEqual(other.Links)
        && Cost.AsSpan().SequenceEqual(other.Cost);

    /// <summary>Whether the floor beyond a side is an escalator that runs towards it.</summary>
    private bool RunsAgainst(in Side side) => Belt(side.Next).Dot(side.Outward) <= -0.1f;

    /// <summary>Where slow zones overlap the slowest counts, as it does for the walkers.</summary>
    private void WeighZones(Zone[] zones)
    {
        var delays = new Dictionary<int, float>();
        foreach (var zone in zones.Where(zone => !zone.IsBlock))
        {
            float detour = KnownSmoke.Detour(zone, Access.Smoke);
            foreach (var (cell, covered) in Layout.ZoneCover.Of(zone))
            {
                delays[cell] = Math.Max(delays.GetValueOrDefault(cell), covered * detour);
            }
        }

        foreach (var (cell, delay) in delays)
        {
            Cost[cell] *= 1 + delay;
        }
    }

    private void WeighFire()
    {
        float[]? detours = Access.Smoke?.FieldDetours();
        for (int cell = 0; detours is not null && cell < Cost.Length; cell++)
        {
            Cost[cell] *= 1 + detours[Layout.Patches[cell]];
        }
    }
}
