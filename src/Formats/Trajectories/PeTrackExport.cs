using System.Globalization;
using System.Text;

namespace DistCrowd.Formats.Trajectories;

/// <summary>Trajectories in the text format of PeTrack and the Jülich data archive.</summary>
internal static class PeTrackExport
{
    public static void Write(IEnumerable<TrajectoryFrame> frames, double interval, Stream stream)
    {
        using var writer = new StreamWriter(stream, new UTF8Encoding(false), 1 << 16);

        // Readers search the whole header for the rate and the unit, so it holds no other text.
        writer.Write(string.Create(CultureInfo.InvariantCulture, $"# framerate: {1 / interval:0.###############} fps\n# id frame x/m y/m z/m\n"));
        Span<char> line = stackalloc char[128];
        foreach (var frame in frames)
        {
            int number = frame.Number(interval);
            foreach (var (id, x, y, z, _) in frame.People)
            {
                line.TryWrite(CultureInfo.InvariantCulture, $"{id} {number} {x:F3} {y:F3} {z:F3}\n", out int length);
                writer.Write(line[..length]);
            }
        }
    }
}
