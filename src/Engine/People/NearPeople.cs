using System.Runtime.CompilerServices;

namespace DistCrowd.Engine.People;

/// <summary>Goes through some ranges of a region's sorted people, in their order.</summary>
/// <param name="people">As they lie in memory.</param>
/// <param name="order">For each place in the order, its person's index in memory.</param>
/// <param name="ranges">Of places.</param>
internal ref struct NearPeople(Span<Person> people, ReadOnlySpan<int> order, NearRanges ranges)
{
    private readonly Span<Person> _people = people;
    private readonly ReadOnlySpan<int> _order = order;
    private int _strip = -1;
    private int _place;
    private int _end;

    public readonly ref Person Current
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref _people[_order[_place]];
    }

    public readonly NearPeople GetEnumerator() => this;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        _place++;
        while (_place >= _end)
        {
            if (++_strip == NearRanges.Strips)
            {
                return false;
            }

            (_place, _end) = ranges[_strip];
        }

        return true;
    }
}
