using DistCrowd.Formats.Text;

namespace DistCrowd.Formats.Trajectories;

/// <summary>Trajectories as <c>time,id,x,y,z</c>, ordered by time and id.</summary>
internal static class CsvExport
{
    public static void Write(IEnumerable<TrajectoryFrame> frames, Stream stream)
    {
        using var csv = new CsvWriter(stream, "time,id,x,y,z");
        foreach (var frame in frames)
        {
            foreach (var (id, x, y, z, _) in frame.People)
            {
                csv.Seconds(frame.Time).Number(id).Number(x, 3).Number(y, 3).Number(z, 3).EndRow();
            }
        }
    }
}
