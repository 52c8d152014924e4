using System.CommandLine;
using System.Globalization;
using DistCrowd.Engine.Scenarios;

namespace DistCrowd.Silo.Hosting;

/// <summary>The command line of a server. Each option is also a DISTCROWD_* environment variable, which the option overrides.</summary>
internal sealed class ServeLine
{
    public const string Purpose = "Run a silo with the HTTP API and the viewer.";

    private static readonly ServeOptions Defaults = new();

    private readonly List<Option> _all = [];
    private readonly PluginOption _plugin = new();
    private readonly Option<string?> _urls, _data, _token, _threads, _rateLimit;

    public ServeLine()
    {
        _urls = Declare("--urls", "URLS", $"Where to listen, separated by semicolons. Default: {Defaults.Urls[0]}.");
        _data = Declare("--data", "DIR", $"The folder in which runs are stored. Default: {Defaults.Data}.");
        _token = Declare("--token", "TOKEN", "What requests must carry; needed on any address but loopback. Other users can read a command line, so prefer the variable.");
        _threads = Declare("--threads", "N", "Step regions on so many threads. Default: all cores.");
        _rateLimit = Declare("--rate-limit", "N", $"Requests a second from one address. Default: {Defaults.RateLimit}.");
    }

    public void AttachTo(Command command)
    {
        _all.ForEach(command.Add);
        command.Add(_plugin);
        command.SetAction(Serve);
    }

    private static string VariableOf(string option) => $"DISTCROWD_{option[2..].Replace('-', '_').ToUpperInvariant()}";

    private static string? Text(ParseResult line, Option<string?> option) =>
        (line.GetValue(option) ?? Environment.GetEnvironmentVariable(VariableOf(option.Name)))?.Trim() is { Length: > 0 } text ? text : null;

    private static int? Number(ParseResult line, Option<string?> option, int least, int most) =>
        Text(line, option) is not { } text ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= least && number <= most ? number
        : throw new BadInputException(default, $"{option.Name} ({VariableOf(option.Name)}) must be a whole number from {least} to {most}, but is \"{text}\".");

    private Option<string?> Declare(string name, string value, string description)
    {
        var option = new Option<string?>(name) { HelpName = value, Description = $"{description} [{VariableOf(name)}]" };
        _all.Add(option);
        return option;
    }

    private ServeOptions Read(ParseResult line) => new()
    {
        Urls = Text(line, _urls)?.Split(';', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) ?? Defaults.Urls,
        Data = Text(line, _data) ?? Defaults.Data,
        Token = Text(line, _token),
        RateLimit = Number(line, _rateLimit, 1, 1_000_000) ?? Defaults.RateLimit,
        Grains = new() { Threads = Number(line, _threads, 1, 1024) ?? Environment.ProcessorCount, Elements = _plugin.Load(line) },
    };

    private async Task<int> Serve(ParseResult line, CancellationToken interrupt)
    {
        await using var server = await Server.Start(Read(line));
        Console.Error.WriteLine($"Listening on {string.Join(" and ", server.Urls)}");
        await server.WaitForStop(interrupt);
        return 0;
    }
}
