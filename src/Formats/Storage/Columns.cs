using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MessagePack;

namespace DistCrowd.Formats.Storage;

/// <summary>
/// An array of structs stored as one compressed column for each field, under the field's name. A later
/// release can therefore add, drop or reorder fields: one that is missing reads as zero.
/// </summary>
[MessagePackObject]
internal sealed record Columns([property: Key(0)] int Count, [property: Key(1)] Dictionary<string, byte[]> Fields)
{
    public static Columns Of<T>(ReadOnlySpan<T> items)
        where T : unmanaged
    {
        var fields = new Dictionary<string, byte[]>();
        byte[] buffer = Packing.Buffers.Rent(items.Length * Layout<T>.Widest);
        foreach (var (name, offset, size) in items.IsEmpty ? [] : Layout<T>.Fields)
        {
            var planes = buffer.AsSpan(0, size * items.Length);
            Split(MemoryMarshal.AsBytes(items)[offset..], Unsafe.SizeOf<T>(), size, planes);
            fields[name] = Packing.Compress(planes);
        }

        Packing.Buffers.Return(buffer);
        return new(items.Length, fields);
    }

    public T[] ToArray<T>()
        where T : unmanaged
    {
        var items = new T[Count];
        CopyTo<T>(items);
        return items;
    }

    /// <summary>One stored field by itself, which may be one that the struct has since lost.</summary>
    public T[] Field<T>(string name)
        where T : unmanaged => new Columns(Count, new() { [""] = Fields[name] }).ToArray<T>();

    /// <summary>Fills the first <see cref="Count"/> items.</summary>
    public void CopyTo<T>(Span<T> items)
        where T : unmanaged
    {
        var rows = MemoryMarshal.AsBytes(items[..Count]);
        rows.Clear();
        byte[] buffer = Packing.Buffers.Rent(Count * Layout<T>.Widest);
        foreach (var (name, offset, size) in Layout<T>.Fields.Where(field => Fields.ContainsKey(field.Name)))
        {
            var planes = buffer.AsSpan(0, size * Count);
            Packing.Expand(Fields[name], planes);
            Join(planes, size, rows[offset..], Unsafe.SizeOf<T>());
        }

        Packing.Buffers.Return(buffer);
    }

    /// <summary>All first bytes of a field, then all second bytes and so on: the high bytes of numbers hardly vary.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Split(ReadOnlySpan<byte> rows, int stride, int size, Span<byte> planes)
    {
        for (int i = 0, count = planes.Length / size; i < count; i++)
        {
            var field = rows.Slice(i * stride, size);
            for (int part = 0, place = i; part < field.Length; part++, place += count)
            {
                planes[place] = field[part];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(ReadOnlySpan<byte> planes, int size, Span<byte> rows, int stride)
    {
        for (int i = 0, count = planes.Length / size; i < count; i++)
        {
            var field = rows.Slice(i * stride, size);
            for (int part = 0, place = i; part < field.Length; part++, place += count)
            {
                field[part] = planes[place];
            }
        }
    }

    private static class Layout<T>
        where T : unmanaged
    {
        public static readonly (string Name, int Offset, int Size)[] Fields = typeof(T).IsPrimitive
            ? [("", 0, Unsafe.SizeOf<T>())]
            : [.. typeof(T).GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Select(field =>
                (field.Name.Split('>')[0].TrimStart('<'), (int)Marshal.OffsetOf<T>(field.Name), RuntimeHelpers.SizeOf(field.FieldType.TypeHandle)))];

        public static readonly int Widest = Fields.Max(field => field.Size);
    }
}
