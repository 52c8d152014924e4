using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistCrowd.Engine.Crowds;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.Regions;

/// <summary>
/// A region's people and the ghosts beside them, sorted by (strip, x, id) on a grid that is fixed for the
/// whole venue. Everybody therefore meets their neighbours in the same order, however the venue is divided.
/// </summary>
internal sealed class People(int memoryWords)
{
    private Person[] _people = [], _sparePeople = [];
    private int[] _memory = [], _spareMemory = [];
    private ulong[] _keys = [], _strayKeys = [];
    private int[] _order = [], _strayOrder = [];
    private int _count;
    private int _arranged;
    private StripGrid _grid;

    public Span<Person> All => _people.AsSpan(0, _count);

    public Span<int> Memory(int index) => _memory.AsSpan(index * memoryWords, memoryWords);

    /// <summary>The person must be one of <see cref="All"/>.</summary>
    public Span<int> Memory(ref Person person) =>
        Memory((int)(Unsafe.ByteOffset(ref MemoryMarshal.GetArrayDataReference(_people), ref person) / Unsafe.SizeOf<Person>()));

    /// <summary>Appends a person, out of order until the next <see cref="Arrange"/>. This may move all of them in memory.</summary>
    public ref Person Add(in Person person, ReadOnlySpan<int> memory)
    {
        if (_count == _people.Length)
        {
            Array.Resize(ref _people, _count + _count / 4 + 64);
            Array.Resize(ref _memory, _people.Length * memoryWords);
        }

        _people[_count] = person;
        Memory(_count).Clear();
        memory.CopyTo(Memory(_count));
        return ref _people[_count++];
    }

    /// <summary>Runs of at most <paramref name="lanes"/> people in one strip, each with all who could be within reach of them.</summary>
    public Blocks Blocks(int lanes) => new(_keys.AsSpan(0, _arranged), _grid, lanes);

    /// <summary>All who could be within reach of a point.</summary>
    public NearRanges Near(Vec point)
    {
        ulong key = _grid.Key(point, 0);
        NearRanges near = default;
        for (int i = 0; i < 3; i++)
        {
            int strip = StripGrid.Strip(key) + i - 1, column = StripGrid.Column(key);
            near[i] = (Seek(StripGrid.First(strip, column - _grid.ReachColumns)), Seek(StripGrid.First(strip, column + _grid.ReachColumns + 1)));
        }

        return near;

        int Seek(ulong least) => _keys.AsSpan(0, _arranged).BinarySearch(least) is var found && found < 0 ? ~found : found;
    }

    /// <summary>The index of someone who stood at a position at the last <see cref="Arrange"/>; negative if they are not here.</summary>
    public int Find(Vec position, int id) => _keys.AsSpan(0, _arranged).BinarySearch(_grid.Key(position, id));

    /// <summary>Drops those who are gone and sorts the rest.</summary>
    public void Arrange(StripGrid grid)
    {
        _grid = grid;
        Reserve();

        // Most people keep their strip and nearly their place in it, so insertion sorts them in one pass.
        int kept = 0, strays = 0;
        for (int i = 0; i < _count; i++)
        {
            ref var person = ref _people[i];
            if (person.Presence == Presence.Gone)
            {
                continue;
            }

            ulong key = grid.Key(person.Position, person.Id);
            if (i >= _arranged || StripGrid.Strip(key) != StripGrid.Strip(_keys[i]))
            {
                (_strayKeys[strays], _strayOrder[strays++]) = (key, i);
                continue;
            }

            int place = kept++;
            for (; place > 0 && _keys[place - 1] > key; place--)
            {
                (_keys[place], _order[place]) = (_keys[place - 1], _order[place - 1]);
            }

            (_keys[place], _order[place]) = (key, i);
        }

        Array.Sort(_strayKeys, _strayOrder, 0, strays);
        _count = _arranged = kept + strays;
        for (int place = _count - 1; strays > 0; place--)
        {
            (_keys[place], _order[place]) = kept > 0 && _keys[kept - 1] > _strayKeys[strays - 1] ? (_keys[--kept], _order[kept]) : (_strayKeys[--strays], _strayOrder[strays]);
        }

        Permute();
    }

    private void Reserve()
    {
        if (_sparePeople.Length < _count)
        {
            (_sparePeople, _spareMemory) = (new Person[_people.Length], new int[_memory.Length]);
        }

        if (_keys.Length < _count)
        {
            Array.Resize(ref _keys, _people.Length);
            (_strayKeys, _order, _strayOrder) = (new ulong[_keys.Length], new int[_keys.Length], new int[_keys.Length]);
        }
    }

    private void Permute()
    {
        for (int i = 0; i < _count; i++)
        {
            _sparePeople[i] = _people[_order[i]];
            for (int word = 0; word < memoryWords; word++)
            {
                _spareMemory[i * memoryWords + word] = _memory[_order[i] * memoryWords + word];
            }
        }

        (_people, _sparePeople, _memory, _spareMemory) = (_sparePeople, _people, _spareMemory, _memory);
    }
}
