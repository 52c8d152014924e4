using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Engine.Venues;
using DistCrowd.Formats.Storage;

namespace DistCrowd.Formats.Trajectories;

/// <summary>Where somebody is, in the scenario's own coordinates, and the number of their state.</summary>
internal readonly record struct Sample(int Id, double X, double Y, double Z, int State = 0);

/// <summary>Everybody who is present at one time, in order of id.</summary>
internal sealed record TrajectoryFrame(double Time, Sample[] People);

/// <summary>Reads a trajectory file frame by frame, holding only the blocks that the frame is in.</summary>
internal sealed class TrajectoryReader : IDisposable
{
    private const int HeaderLength = 44;

    private readonly BinaryReader _reader;
    private readonly string _path;
    private readonly Frame _origin;
    private readonly List<(int FirstTick, int LastTick, long Offset, int Length)> _blocks = [];

    public TrajectoryReader(string path)
    {
        _path = path;
        _reader = File.Exists(path) ? new(File.OpenRead(path)) : throw new BadInputException(new(path), $"there is no such file.");
        if (_reader.BaseStream.Length < HeaderLength || !_reader.ReadBytes(TrajectoryWriter.Magic.Length).SequenceEqual(TrajectoryWriter.Magic))
        {
            Dispose();
            throw new BadInputException(new(path), $"this is not a DistCrowd trajectory file, or its start is lost.");
        }

        if (_reader.ReadInt32() is > TrajectoryWriter.Version and var version)
        {
            Dispose();
            throw new BadInputException(new(path), $"the file has format version {version}, and this DistCrowd reads up to {TrajectoryWriter.Version}.");
        }

        (_origin, Clock, SampleInterval) = (new(_reader.ReadDouble(), _reader.ReadDouble()), new(_reader.ReadDouble()), _reader.ReadDouble());
        IsWhole = Index();
    }

    public Clock Clock { get; }

    /// <summary>In seconds; 0 if the run recorded no trajectories.</summary>
    public double SampleInterval { get; }

    /// <summary>False if the file is cut off.</summary>
    public bool IsWhole { get; }

    /// <summary>Throws <see cref="BadInputException"/> on coming to a damaged block.</summary>
    public IEnumerable<TrajectoryFrame> Frames(double from = 0, double until = double.PositiveInfinity)
    {
        int first = Clock.TickAt(from);
        var waiting = new Queue<(int FirstTick, int, long Offset, int Length)>(_blocks.Where(block => block.LastTick >= first).OrderBy(block => block.FirstTick));
        var open = new List<(double Unit, IEnumerator<(int Tick, Track[] People)> Frames)>();
        while (open.Count + waiting.Count > 0)
        {
            int tick = open.Select(block => block.Frames.Current.Tick).Append(waiting.TryPeek(out var next) ? next.FirstTick : int.MaxValue).Min();
            if (Clock.Seconds(tick) > until)
            {
                yield break;
            }

            while (waiting.TryPeek(out next) && next.FirstTick == tick)
            {
                var block = Load(waiting.Dequeue());
                open.Add((block.UnitsPerMetre, block.Frames().GetEnumerator()));
                open[^1].Frames.MoveNext();
            }

            var parts = open.FindAll(block => block.Frames.Current.Tick == tick);
            if (tick >= first)
            {
                Sample[] people = [.. parts.SelectMany(part => part.Frames.Current.People.Select(track =>
                    new Sample(track.Id, _origin.X + track.X / part.Unit, _origin.Y + track.Y / part.Unit, track.Z / part.Unit, track.State)))];
                Array.Sort(Array.ConvertAll(people, sample => sample.Id), people);
                yield return new(Clock.Seconds(tick), people);
            }

            open.RemoveAll(block => parts.Contains(block) && !block.Frames.MoveNext());
        }
    }

    public void Dispose() => _reader.Dispose();

    private TrajectoryBlock Load((int FirstTick, int, long Offset, int Length) entry)
    {
        _reader.BaseStream.Position = entry.Offset;
        try
        {
            var block = Packing.Unseal<TrajectoryBlock>(_reader.ReadBytes(entry.Length), "the block");
            return block.FirstTick == entry.FirstTick ? block : throw new InvalidDataException("the block is not where the index says.");
        }
        catch (InvalidDataException e)
        {
            throw new BadInputException(new(_path), $"at byte {entry.Offset}, {e.Message}");
        }
    }

    private bool Index()
    {
        var stream = _reader.BaseStream;
        while (stream.Length - stream.Position >= 3 * sizeof(int))
        {
            var (firstTick, lastTick, length) = (_reader.ReadInt32(), _reader.ReadInt32(), _reader.ReadInt32());
            if (firstTick < 0 || lastTick < firstTick || length < 0 || length > stream.Length - stream.Position)
            {
                return false;
            }

            _blocks.Add((firstTick, lastTick, stream.Position, length));
            stream.Position += length;
        }

        return stream.Length - stream.Position == sizeof(int) && _reader.ReadInt32() == TrajectoryWriter.EndMark;
    }
}
