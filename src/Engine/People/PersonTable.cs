using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using DistCrowd.Engine.Numerics;

namespace DistCrowd.Engine.People;

/// <summary>
/// A region's people and the ghosts beside them. Their <see cref="Order"/> is by (strip, x, id) on a grid that is fixed for the
/// whole venue. Everybody therefore meets their neighbours in the same order, however the venue is divided.
/// Where they lie in memory follows that order only roughly, and no result depends on it.
/// </summary>
internal sealed class PersonTable(int rowWords, float reach)
{
    /// <summary>The words that follow the last row.</summary>
    private const int Spare = 4;

    [ThreadStatic]
    private static SortBuffer? _buffer;

    /// <summary>The indexes of those who have been dropped, for newcomers to take.</summary>
    private readonly Queue<int> _vacant = [];
    private readonly SortOrder _order = new(new(reach));
    private Person[] _people = [];
    private int[] _rows = [];
    private int _count;

    /// <summary>The strays and vacancies of each tick since people were last moved. Once they are as many as the people, that is done again.</summary>
    private int _strayed;

    public int RowWords => rowWords;

    /// <summary>All rows end to end, and some room after them.</summary>
    public int[] Rows => _rows;

    /// <summary>As they lie in memory, with some who are <see cref="Presence.Gone"/> between them.</summary>
    public Span<Person> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _people.AsSpan(0, _count);
    }

    /// <summary>For each place in the order as of the last <see cref="Arrange"/>, its person's index in <see cref="All"/>.</summary>
    public ReadOnlySpan<int> Order
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _order.Indexes;
    }

    /// <summary><see cref="All"/> and one more, who does not matter. The idle lanes of a vector may use that one.</summary>
    public Span<Person> WithSpare
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _people.AsSpan(0, _count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Row(int index) => _rows.AsSpan(index * rowWords, rowWords);

    /// <summary>The person must be one of <see cref="All"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<int> Row(ref Person person) => Row(IndexOf(ref person));

    /// <summary>The person must be one of <see cref="All"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(ref Person person) => (int)(Unsafe.ByteOffset(ref MemoryMarshal.GetArrayDataReference(_people), ref person) / Unsafe.SizeOf<Person>());

    /// <summary>The person at a place in the <see cref="Order"/>.</summary>
    public ref Person AtPlace(int place) => ref _people[Order[place]];

    /// <summary>An index in <see cref="WithSpare"/> for each lane of a vector: a block's people, and then the spare one.</summary>
    /// <param name="block">Whose indexes.</param>
    /// <param name="room">One for each lane. It is written only for a block that is not full.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> IndexesOf(in Block block, Span<int> room)
    {
        var indexes = Order.Slice(block.First, block.Count);
        if (indexes.Length == room.Length)
        {
            return indexes;
        }

        room.Fill(_count);
        indexes.CopyTo(room);
        return room;
    }

    /// <summary>Asks for the memory of at most so many people from a place in the order on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Prefetch(int first, int most)
    {
        var rest = Order[first..];
        foreach (int index in rest[..Math.Min(most, rest.Length)])
        {
            Cache.Prefetch(_people, index);
        }
    }

    /// <summary>The people of the batch that begins at a place; none if that is past either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Person> From(int first) => (uint)first < (uint)_count ? _people.AsSpan(first, Math.Min(Batch.Size, _count - first)) : [];

    /// <summary>Appends a person with empty columns, out of order until the next <see cref="Arrange"/>. This may move all of them in memory.</summary>
    public ref Person Add(in Person person)
    {
        MakeRoom(1);
        _people[_count] = person;
        Row(_count).Clear();
        _order.Add(_count);
        return ref _people[_count++];
    }

    /// <summary>Adds people likewise, with their rows end to end. They take the room of those who have been dropped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<Person> people, ReadOnlySpan<int> rows)
    {
        MakeRoom(Math.Max(0, people.Length - _vacant.Count));
        for (int i = 0; i < people.Length; i++)
        {
            int index = _vacant.TryDequeue(out int vacant) ? vacant : _count++;
            people[i].CopyTo(ref _people[index]);
            rows.Slice(i * rowWords, rowWords).CopyTo(Row(index));
            _order.Add(index);
        }
    }

    /// <summary>Takes somebody out for good.</summary>
    public void Drop(int index)
    {
        _people[index].Presence = Presence.Gone;
        _vacant.Enqueue(index);
    }

    /// <summary>Saves growing step by step, where it is known how many will come.</summary>
    public void MakeRoom(int more)
    {
        if (_count + more >= _people.Length)
        {
            Array.Resize(ref _people, Roomy(_count + more));
        }

        if (rowWords > 0 && _rows.Length < (_count + more) * rowWords + Spare)
        {
            Array.Resize(ref _rows, Roomy(_count + more) * rowWords);
        }
    }

    /// <summary>Runs of at most <paramref name="lanes"/> people in one strip, each with all who could be within reach of them.</summary>
    public Blocks Blocks(int lanes) => _order.Blocks(lanes);

    /// <summary>All who could be within reach of a point.</summary>
    public NearPeople Near(Vec point) => new(All, Order, _order.Near(point));

    /// <summary>The index of someone who stood at a position at the last <see cref="Arrange"/>; negative if they are not here.</summary>
    public int Find(Vec position, int id) => _order.Find(position, id);

    /// <summary>Brings the <see cref="Order"/> up to date.</summary>
    /// <param name="inMemoryToo">Whether each index must then be its place in the order. Copying everybody takes a tenth of a tick.</param>
    public void Arrange(bool inMemoryToo)
    {
        _order.Sort(All);
        _strayed += _order.Strays + _vacant.Count;
        if (inMemoryToo || _strayed >= Order.Length)
        {
            _count = Order.Length;
            Permute(Order, (_buffer ??= new()).Fit(_count, rowWords));
            _order.NoteMoved();
            _vacant.Clear();
            _strayed = 0;
        }
    }

    public static int Roomy(int count) => count + count / 16 + 64;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Permute(ReadOnlySpan<int> order, SortBuffer buffer)
    {
        Span<Person> from = _people;
        Span<Person> to = buffer.People.AsSpan(0, order.Length);
        for (int i = 0; i < order.Length; i++)
        {
            ref var person = ref from[order[i]];
            Cache.PrefetchAfter(person);
            Cache.PrefetchAfter(to[i]);
            person.CopyTo(ref to[i]);
        }

        PermuteRows(order, _rows, buffer.Rows, rowWords);
        (_people, buffer.People) = (buffer.People, _people);
        (_rows, buffer.Rows) = (buffer.Rows, _rows);
    }

    /// <summary>Four words at a time. What that writes past a row's end is put right by the next, or falls in the spare room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void PermuteRows(ReadOnlySpan<int> order, ReadOnlySpan<int> from, Span<int> to, int words)
    {
        for (int i = 0; words > 0 && i < order.Length; i++)
        {
            for (int word = 0; word < words; word += Spare)
            {
                Vector128.Create(from[(order[i] * words + word)..]).CopyTo(to[(i * words + word)..]);
            }
        }
    }

    /// <summary>Where the people are sorted to. A thread has one for all its regions, which halves their memory and keeps it in the cache.</summary>
    private sealed class SortBuffer
    {
        public Person[] People = [];
        public int[] Rows = [];

        public SortBuffer Fit(int count, int words)
        {
            int room = Roomy(count);
            People = People.Length <= count || People.Length > 4 * room ? new Person[room] : People;
            Rows = (words > 0 && Rows.Length < count * words + Spare) || Rows.Length > 4 * room * words ? new int[room * words] : Rows;
            return this;
        }
    }
}
