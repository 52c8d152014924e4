using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using DistCrowd.Engine.Behavior;
using DistCrowd.Engine.Runs;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Json;
using DistCrowd.Formats.Results;
using DistCrowd.Formats.Text;
using MessagePack;

namespace DistCrowd.Formats.Scenarios;

/// <summary>An injected event, as its JSON, and the tick at which it takes effect.</summary>
[MessagePackObject(keyAsPropertyName: true)]
internal sealed record LoggedEvent(int Tick, string Json)
{
    /// <summary>The sender's idempotency key.</summary>
    public string? Key { get; init; }

    /// <summary>The first tick that could still be changed when it came in.</summary>
    public int Received { get; init; }

    /// <summary>The span under which it was stored, in the form of a W3C traceparent, if it was traced.</summary>
    public string? Trace { get; init; }

    public TimedChange Compile(World world, ElementRegistry registry)
    {
        var problems = new Problems();
        using var json = new JsonSource(new("event", Encoding.UTF8.GetBytes(Json)));
        var change = new SettingsReader(json, registry, problems).Read<RunEvent>(json.Root, "the event")?.Compile(world, problems);
        problems.ThrowIfAny();
        return new(Tick, change!);
    }
}

/// <summary>Lists of events, as <c>--events</c> takes them and events.json holds them.</summary>
internal static class EventList
{
    /// <summary>The events in the order in which they take effect. Throws <see cref="BadInputException"/> if any is faulty.</summary>
    public static LoggedEvent[] Read(SourceText text, World world, ElementRegistry registry, Problems problems)
    {
        using var json = new JsonSource(text);
        if (json.Root.ValueKind != JsonValueKind.Array || json.Root.GetArrayLength() > Limits.Lines)
        {
            throw new BadInputException(json.PlaceOf(json.Root), $"the file must be a list of at most {Limits.Lines} events.");
        }

        var reader = new SettingsReader(json, registry, problems);
        var events = new List<LoggedEvent>();
        foreach (var entry in json.Root.EnumerateArray())
        {
            if (reader.Read<RunEvent>(entry, "this event") is { } written)
            {
                events.Add(new(world.Schedule(written, problems).Tick, JsonSerializer.Serialize(entry)));
            }
        }

        problems.ThrowIfAny();
        return [.. events.OrderBy(logged => logged.Tick)];
    }

    /// <summary>Each event with the time at which it took effect.</summary>
    public static string ToJson(IEnumerable<LoggedEvent> events, Clock clock) => new JsonArray([.. events.OrderBy(logged => logged.Tick).Select(logged =>
    {
        var entry = JsonNode.Parse(logged.Json)!.AsObject();
        entry.Remove("at");
        entry.Insert(0, "at", clock.Seconds(logged.Tick));
        return entry;
    })]).ToJsonString(RunSummary.Json) + "\n";
}
