using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Regions;

/// <summary>Keeps the nearest of the walls that it is offered in a person's <see cref="Person.Walls"/>. Those beyond anybody's sight are left out.</summary>
internal ref struct NearestWallSearch
{
    /// <summary>People look again while the nearest wall that they do not know of is still a step and a margin away.</summary>
    private const float Margin = 0.22f, LeastRange = 0.05f;
    private const float Farthest = Ground.WallReach * Ground.WallReach;

    private readonly Vec _position;
    private readonly Span<int> _walls;
    private Squares _squares;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public NearestWallSearch(ref Person person)
    {
        _position = person.Position;
        _walls = person.Walls;
        Vector128.Create(Person.None).CopyTo(_walls);
        Vector128.Create(Farthest).CopyTo(_squares);
        _squares[NearestWalls.Count] = Farthest;
    }

    /// <summary>The metres for which the list holds.</summary>
    public readonly float Range => Math.Max(LeastRange, MathF.Sqrt(_squares[NearestWalls.Count]) - Margin);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(int number, Vec from, Vec to)
    {
        float squared = (_position.NearestOn(from, to) - _position).LengthSquared;
        if (squared >= _squares[NearestWalls.Count - 1])
        {
            _squares[NearestWalls.Count] = float.MinNative(_squares[NearestWalls.Count], squared);
            return;
        }

        int place = NearestWalls.Count - 1;
        for (_squares[place + 1] = _squares[place]; place > 0 && _squares[place - 1] > squared; place--)
        {
            (_squares[place], _walls[place]) = (_squares[place - 1], _walls[place - 1]);
        }

        (_squares[place], _walls[place]) = (squared, number);
    }

    /// <summary>The squared distances of the walls that are kept, and of the next.</summary>
    [InlineArray(NearestWalls.Count + 1)]
    private struct Squares
    {
        private float _first;
    }
}
