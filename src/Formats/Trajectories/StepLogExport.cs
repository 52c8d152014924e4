using DistCrowd.Formats.Text;

namespace DistCrowd.Formats.Trajectories;

/// <summary>
/// SimTread's log, for any model: in each frame, everybody's position, the direction of their last step in degrees
/// anticlockwise from the x axis, and the metres walked since their first frame.
/// </summary>
internal static class StepLogExport
{
    public static void Write(IEnumerable<TrajectoryFrame> frames, Stream stream)
    {
        using var csv = new CsvWriter(stream, "time,id,x,y,z,direction,distance");
        var walks = new Dictionary<int, (Sample Last, double? Direction, double Distance)>();
        foreach (var frame in frames)
        {
            foreach (var now in frame.People)
            {
                var (last, direction, distance) = walks.GetValueOrDefault(now.Id, (now, null, 0));
                double dx = now.X - last.X, dy = now.Y - last.Y;
                direction = dx == 0 && dy == 0 ? direction : (double.RadiansToDegrees(Math.Atan2(dy, dx)) + 360) % 360;
                distance += double.Hypot(double.Hypot(dx, dy), now.Z - last.Z);
                walks[now.Id] = (now, direction, distance);
                csv.Seconds(frame.Time).Number(now.Id).Number(now.X, 3).Number(now.Y, 3).Number(now.Z, 3).Number(direction, 1).Number(distance, 3).EndRow();
            }
        }
    }
}
