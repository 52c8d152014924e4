namespace DistCrowd.Engine.Routing;

/// <summary>How people choose among ways.</summary>
internal enum RouteChoice
{
    /// <summary>By walking time and the queues on the way.</summary>
    Quickest,

    /// <summary>By walking time in an empty venue.</summary>
    Nearest,
}

/// <summary>A set of exits and a way of choosing among them. All who share one share its route field.</summary>
internal sealed class Destination(int number, bool[] exits, RouteChoice choice)
{
    public int Number => number;

    public RouteChoice Choice => choice;

    public bool IsEmpty => !exits.Contains(true);

    public bool EndsAt(int door) => exits[door];
}

/// <summary>The destinations of a scenario, each once.</summary>
internal sealed class Destinations(int doors)
{
    private readonly OrderedDictionary<(string, RouteChoice), Destination> _known = [];
    private readonly List<Destination> _all = [];

    public int Count => _all.Count;

    public Destination this[int number] => _all[number];

    public Destination For(IReadOnlyCollection<int> exits, RouteChoice choice)
    {
        var key = (string.Join(',', exits.Order()), choice);
        if (!_known.TryGetValue(key, out var destination))
        {
            var chosen = new bool[doors];
            foreach (int exit in exits)
            {
                chosen[exit] = true;
            }

            _all.Add(_known[key] = destination = new(Count, chosen, choice));
        }

        return destination;
    }
}
