using System.CommandLine;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Trajectories;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd export</c>.</summary>
internal sealed class ExportCommand : Command
{
    private readonly Argument<string> _folder = new("DIR") { Description = "A results folder." };
    private readonly Option<string> _format = new("--format") { Description = "The format to write.", DefaultValueFactory = _ => "csv" };
    private readonly Option<string> _out = new("--out") { HelpName = "FILE", Description = "The file to write.", Required = true };
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if it is there." };

    public ExportCommand()
        : base("export", "Convert a run's trajectories.")
    {
        Add(_folder);
        Add(_format.AcceptOnlyFromAmong("csv"));
        Add(_out);
        Add(_force);
        SetAction(Export);
    }

    private int Export(ParseResult line)
    {
        string source = new ResultsFolder(line.GetRequiredValue(_folder))[ResultsFolder.Trajectories], target = line.GetRequiredValue(_out);
        using var reader = new TrajectoryReader(source);
        if (reader.SampleInterval == 0 || !reader.IsWhole)
        {
            throw new BadInputException(new(source), $"{(reader.IsWhole ? "the run recorded no trajectories (--sample 0)." : "the file is cut off; distcrowd run --resume writes it again.")}");
        }

        OutputFile.Write(target, line.GetValue(_force), stream => CsvExport.Write(reader.Frames(), stream));
        return ExitCode.Done;
    }
}
