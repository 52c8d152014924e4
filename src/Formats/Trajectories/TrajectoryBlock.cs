using DistCrowd.Formats.Storage;
using MessagePack;

namespace DistCrowd.Formats.Trajectories;

/// <summary>Where somebody is in a frame, in a block's units about the local origin, and how far that is from the frame before.</summary>
internal readonly record struct Track(int Id, int X, int Y, int Z, int State, int StepX = 0, int StepY = 0, int StepZ = 0)
{
    /// <summary>Where they are expected next: one more such step on.</summary>
    public Track Expected => this with { X = X + StepX, Y = Y + StepY, Z = Z + StepZ };

    public Track After(Track before) => this with { StepX = X - before.X, StepY = Y - before.Y, StepZ = Z - before.Z };

    /// <summary>Finds a person in the frame before, going on from the last one found.</summary>
    public static bool Seek(ReadOnlySpan<Track> frame, int id, ref int cursor)
    {
        while (cursor < frame.Length && frame[cursor].Id < id)
        {
            cursor++;
        }

        return cursor < frame.Length && frame[cursor].Id == id;
    }
}

/// <summary>
/// Some consecutive frames of one region. A frame is its tick, its head count and the gaps between its ids,
/// and then how far each x, each y, each z and each state is from what was expected, all as zigzag varints. Somebody
/// new is expected where the person before them is.
/// </summary>
[MessagePackObject]
internal sealed record TrajectoryBlock(
    [property: Key(0)] int FirstTick,
    [property: Key(1)] int LastTick,
    [property: Key(2)] int UnitsPerMetre,
    [property: Key(3)] int Length,
    [property: Key(4)] byte[] Compressed)
{
    public IEnumerable<(int Tick, Track[] People)> Frames()
    {
        byte[] bytes = Packing.Expand(Compressed, Length);
        Track[] before = [];
        for (int at = 0; at < bytes.Length;)
        {
            int tick = Read(bytes, ref at);
            yield return (tick, before = ReadFrame(bytes, ref at, before));
        }
    }

    private static Track[] ReadFrame(byte[] bytes, ref int at, Track[] before)
    {
        var frame = new Track[Read(bytes, ref at)];
        var numbers = new int[5 * frame.Length];
        for (int i = 0; i < numbers.Length; i++)
        {
            numbers[i] = Read(bytes, ref at);
        }

        Track last = default;
        for (int i = 0, cursor = 0, count = frame.Length; i < count; i++)
        {
            int id = last.Id + numbers[i];
            bool known = Track.Seek(before, id, ref cursor);
            var expected = known ? before[cursor].Expected : last;
            last = new(id, expected.X + numbers[count + i], expected.Y + numbers[2 * count + i], expected.Z + numbers[3 * count + i], expected.State + numbers[4 * count + i]);
            frame[i] = known ? last.After(before[cursor]) : last;
        }

        return frame;
    }

    private static int Read(byte[] bytes, ref int at)
    {
        uint zigzag = 0;
        for (int shift = 0; ; shift += 7)
        {
            zigzag |= (uint)(bytes[at] & 0x7F) << shift;
            if (bytes[at++] < 0x80)
            {
                return (int)(zigzag >> 1) ^ -(int)(zigzag & 1);
            }
        }
    }
}
