using System.CommandLine;
using DistCrowd.Silo.Hosting;

namespace DistCrowd.Cli.Commands;

/// <summary><c>distcrowd serve</c>.</summary>
internal sealed class ServeCommand : Command
{
    public ServeCommand()
        : base("serve", ServeLine.Purpose) => new ServeLine().AttachTo(this);
}
