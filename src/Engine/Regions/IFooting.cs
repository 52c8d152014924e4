using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.Venues;

namespace DistCrowd.Engine.Regions;

/// <summary>How one kind of ground bears a region's people.</summary>
internal interface IFooting
{
    /// <summary>Notes the walls nearest to a person.</summary>
    void LookAround(ref Person person);

    /// <summary>Moves people by their velocities, as far as the ground allows.</summary>
    void Confine();
}

/// <summary>Keeps the nearest of the walls that it is offered in a person's <see cref="Person.Walls"/>. Those beyond anybody's sight are left out.</summary>
internal readonly ref struct NearestWallSearch
{
    private readonly Vec _position;
    private readonly Span<int> _walls;
    private readonly Span<float> _distances;

    /// <param name="person">Who looks.</param>
    /// <param name="distances">Scratch space for <see cref="NearestWalls.Count"/> numbers.</param>
    public NearestWallSearch(ref Person person, Span<float> distances)
    {
        _position = person.Position;
        _walls = person.Walls;
        _distances = distances;
        _walls.Fill(Person.None);
        _distances.Fill(Ground.WallReach * Ground.WallReach);
    }

    public void Offer(int number, Vec from, Vec to)
    {
        float squared = (_position.NearestOn(from, to) - _position).LengthSquared;
        if (squared < _distances[^1])
        {
            int place = NearestWalls.Count - 1;
            for (; place > 0 && _distances[place - 1] > squared; place--)
            {
                (_distances[place], _walls[place]) = (_distances[place - 1], _walls[place - 1]);
            }

            (_distances[place], _walls[place]) = (squared, number);
        }
    }
}
