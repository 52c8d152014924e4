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
        where T : unmanaged => Of(items, [.. Enumerable.Range(0, items.Length)]);

    /// <summary>Of the items at some places, which saves a copy of them.</summary>
    public static Columns Of<T>(ReadOnlySpan<T> all, ReadOnlySpan<int> places)
        where T : unmanaged
    {
        var rows = MemoryMarshal.AsBytes(all);
        var fields = new Dictionary<string, byte[]>();
        var buffer = new byte[places.Length * Layout<T>.Fields.Max(field => field.Size)];
        foreach (var (name, offset, size) in places.IsEmpty ? [] : Layout<T>.Fields)
        {
            // All first bytes, then all second bytes and so on: the high bytes of numbers hardly vary.
            for (int part = 0; part < size; part++)
            {
                var plane = buffer.AsSpan(part * places.Length, places.Length);
                for (int i = 0; i < plane.Length; i++)
                {
                    plane[i] = rows[places[i] * Unsafe.SizeOf<T>() + offset + part];
                }
            }

            fields[name] = Packing.Compress(buffer.AsSpan(0, size * places.Length));
        }

        return new(places.Length, fields);
    }

    public T[] ToArray<T>()
        where T : unmanaged
    {
        var items = new T[Count];
        var rows = MemoryMarshal.AsBytes(items.AsSpan());
        foreach (var (name, offset, size) in Layout<T>.Fields.Where(field => Fields.ContainsKey(field.Name)))
        {
            byte[] planes = Packing.Expand(Fields[name], size * Count);
            for (int part = 0; part < size; part++)
            {
                for (int i = 0; i < Count; i++)
                {
                    rows[i * Unsafe.SizeOf<T>() + offset + part] = planes[part * Count + i];
                }
            }
        }

        return items;
    }

    private static class Layout<T>
        where T : unmanaged
    {
        public static readonly (string Name, int Offset, int Size)[] Fields = typeof(T).IsPrimitive
            ? [("", 0, Unsafe.SizeOf<T>())]
            : [.. typeof(T).GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Select(field =>
                (field.Name.Split('>')[0].TrimStart('<'), (int)Marshal.OffsetOf<T>(field.Name), RuntimeHelpers.SizeOf(field.FieldType.TypeHandle)))];
    }
}
