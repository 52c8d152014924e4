using System.CommandLine;
using DistCrowd.Benchmarks.Speed;

var root = new RootCommand("Measures DistCrowd. Run it on a machine that is otherwise idle.");
foreach (var type in typeof(SpeedCommand).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Command)) && !type.IsAbstract && !type.IsNested).OrderBy(type => type.Name, StringComparer.Ordinal))
var scenario = new Option<string>("--scenario") { Description = "The scene to run.", DefaultValueFactory = _ => Repository.Example("stadium.json") };
var flags = new Option<string>("--flags") { Description = "Further flags for distcrowd run.", DefaultValueFactory = _ => "" };
var peer = new Option<string?>("--peer") { Description = "A shell command that runs a peer and ends its output with the peer's agent-steps a second." };
var rounds = new Option<int>("--rounds") { Description = "How often each is run.", DefaultValueFactory = _ => 3 };
var command = new RootCommand("Runs a scene through the real command line, in turn with a peer, and prints the medians and their ratio.") { scenario, flags, peer, rounds };
command.Add(new DistCrowd.Benchmarks.MengeCommand());
command.Add(new DistCrowd.Benchmarks.ViewerCommand());
command.SetAction(line =>
{
    root.Add((Command)Activator.CreateInstance(type)!);
}

return await root.Parse(args).InvokeAsync();
