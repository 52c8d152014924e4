using System.Runtime.CompilerServices;
using DistCrowd.Engine.Numerics;
using DistCrowd.Engine.People;
using DistCrowd.Engine.Stages;

namespace DistCrowd.Engine.Regions;

/// <summary>One region's MessagePack message to another at the end of a tick. Its bytes last until the next tick is over.</summary>
internal readonly record struct BorderMessage(int To, ReadOnlyMemory<byte> Payload);

/// <summary>Hands over the people who have crossed into other regions, and copies of those within reach of them.</summary>
internal sealed class Borders(int region, PlanGrid tiles, float reach)
{
    private Outbox?[] _outboxes = [];
    private Territory[] _territories = [];
    private int[] _neighbors = [];
    private Territory _surroundings;

    /// <summary>The corners of a box in which nobody is within reach of another region.</summary>
    private Vec _innerLow, _innerHigh;

    /// <summary>The regions that may be within reach. Each of them has this one among its own.</summary>
    public int[] Neighbors => _neighbors;

    /// <summary>The own territory, and as much around it as the model reaches.</summary>
    private float Margin => reach + 0.01f;

    public bool Owns(Vec position) => _territories[region].Contains(tiles.Column(position.X), tiles.Row(position.Y));

    public Territory TerritoryOf(int other) => _territories[other];

    /// <summary>The tiles within reach of a position, if any of them are another region's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Territory? SightPast(Vec position) => position.IsBetween(_innerLow, _innerHigh) ? null : SightFromRim(position);

    private Territory? SightFromRim(Vec position)
    {
        var (x, y) = position;
        var own = _territories[region];
        var sight = new Territory(tiles.Column(x - Margin), tiles.Row(y - Margin), tiles.Column(x + Margin) + 1, tiles.Row(y + Margin) + 1);
        return sight.Left < own.Left || sight.Bottom < own.Bottom || sight.Right > own.Right || sight.Top > own.Top ? sight : null;
    }

    public void Redraw(Territory[] territories)
    {
        var own = territories[region];
        int rim = (int)(Margin / tiles.Size) + 2;
        var inset = new Vec(Margin + 0.1f, Margin + 0.1f);
        _territories = territories;
        _innerLow = tiles.Corner(own.Left, own.Bottom).Single + inset;
        _innerHigh = tiles.Corner(own.Right, own.Top).Single - inset;
        _surroundings = new(own.Left - rim, own.Bottom - rim, own.Right + rim, own.Top + rim);
        _neighbors = [.. Enumerable.Range(0, territories.Length).Where(other => other != region && territories[other].Overlaps(_surroundings))];
        Array.Resize(ref _outboxes, territories.Length);
    }

    /// <summary>Afterwards the list holds only who stays, and ghosts of those who have just left.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public BorderMessage[] Send(PersonTable people)
    {
        for (int first = 0; first < people.All.Length; first += Batch.Size)
        {
            var batch = people.From(first);
            foreach (int place in new BitSet(Outlying(batch)))
            {
                ref var person = ref batch[place];
                if (person.Presence == Presence.Ghost)
                {
                    people.Drop(first + place);
                }
                else if (SightFromRim(person.Position) is { } sight)
                {
                    Share(people, first + place, sight);
                }
            }
        }

        var messages = new List<BorderMessage>();
        for (int to = 0; to < _outboxes.Length; to++)
        {
            if (_outboxes[to] is { IsEmpty: false } outbox)
            {
                messages.Add(new(to, outbox.Seal()));
            }
            else
            {
                _outboxes[to] = null;
            }
        }

        return [.. messages];
    }

    /// <summary>The set of the ghosts, and of those who may be within reach of another region.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong Outlying(ReadOnlySpan<Person> batch)
    {
        var low = _innerLow;
        var high = _innerHigh;
        ulong outlying = 0UL;
        foreach (ref readonly var person in new ReverseEnumerator<Person>(batch))
        {
            outlying = BitSet.Push(outlying, (person.Presence == Presence.Ghost) | (person.IsKept & !person.Position.IsBetween(low, high)));
            Cache.PrefetchAfter<Person, Presence>(person.Presence, Batch.Size);
        }

        return outlying;
    }

    /// <summary>Sends a person to each region that has them in sight: to the one that now owns their place for good, and to the others as a ghost.</summary>
    private void Share(PersonTable people, int index, Territory sight)
    {
        ref var person = ref people.All[index];
        int column = tiles.Column(person.Position.X);
        int row = tiles.Row(person.Position.Y);

        // After a new cut, or a teleport, a person may be anywhere.
        bool isNearby = _surroundings.Contains(sight.Left, sight.Bottom) && _surroundings.Contains(sight.Right - 1, sight.Top - 1);
        int candidates = isNearby ? _neighbors.Length : _territories.Length;
        for (int i = 0; i < candidates; i++)
        {
            int other = isNearby ? _neighbors[i] : i;
            if (other != region && _territories[other].Overlaps(sight))
            {
                var outbox = _outboxes[other] ??= new();
                outbox.Add(person, _territories[other].Contains(column, row) ? person.Presence : Presence.Ghost, people.Row(index));
            }
        }

        if (!_territories[region].Overlaps(sight))
        {
            people.Drop(index);
        }
        else if (!_territories[region].Contains(column, row))
        {
            person.Presence = Presence.Ghost;
        }
    }
}
