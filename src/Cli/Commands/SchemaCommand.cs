using System.CommandLine;
using System.Text;
using DistCrowd.Formats.Json;
using DistCrowd.Silo.Hosting;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd schema</c>.</summary>
internal sealed class SchemaCommand : Command
{
    private readonly Option<string?> _out = new("--out") { HelpName = "FILE", Description = "The file to write. Default: standard output." };
    private readonly Option<bool> _force = new("--force") { Description = "Replace the file if it is there." };
    private readonly PluginOption _plugin = new();

    public SchemaCommand()
        : base("schema", "Write the JSON Schema of scenarios, by which editors complete and check them.")
    {
        Add(_out);
        Add(_force);
        Add(_plugin);
        SetAction(Write);
    }

    private int Write(ParseResult line)
    {
        string schema = ScenarioSchema.Write(_plugin.Load(line));
        if (line.GetValue(_out) is { } path)
        {
            OutputFile.Write(path, line.GetValue(_force), stream => stream.Write(Encoding.UTF8.GetBytes(schema)));
        }
        else
        {
            Console.Write(schema);
        }

        return ExitCode.Done;
    }
}
