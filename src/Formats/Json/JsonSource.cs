using System.Runtime.InteropServices;
using System.Text.Json;
using DistCrowd.Engine.Scenarios;
using DistCrowd.Formats.Text;

namespace DistCrowd.Formats.Json;

/// <summary>A parsed JSON file, with comments and trailing commas allowed, that knows where each value stands.</summary>
internal sealed class JsonSource : IDisposable
{
    public static readonly JsonDocumentOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly SourceText _text;
    private readonly JsonDocument _document;

    public JsonSource(SourceText text)
    {
        _text = text;
        try
        {
            _document = JsonDocument.Parse(text.Bytes, Lenient);
        }
        catch (JsonException e)
        {
            string cause = text.Bytes.Span.Trim(" \t\r\n"u8).IsEmpty ? "the file is empty." : e.Message.Split(" LineNumber:")[0];
            throw new BadInputException(new(text.Name, (int)(e.LineNumber ?? 0) + 1, (int)(e.BytePositionInLine ?? 0) + 1), $"this is not valid JSON: {cause}");
        }
    }

    public JsonElement Root => _document.RootElement;

    public Place PlaceOf(JsonElement value) => PlaceOf(JsonMarshal.GetRawUtf8Value(value), 0);

    public Place PlaceOf(JsonProperty key) => JsonMarshal.GetRawUtf8PropertyName(key) is { IsEmpty: false } name ? PlaceOf(name, 1) : PlaceOf(key.Value);

    /// <summary>The text of a string or key. An escape for half a character is refused here, where its place is known.</summary>
    public string TextOf(JsonElement value) => Unescape(value.GetString, () => PlaceOf(value));

    public string TextOf(JsonProperty key) => Unescape(() => key.Name, () => PlaceOf(key));

    public void Dispose() => _document.Dispose();

    private static string Unescape(Func<string?> read, Func<Place> place)
    {
        try
        {
            return read()!;
        }
        catch (InvalidOperationException)
        {
            throw new BadInputException(place(), $"this text has a \\u escape for half a character.");
        }
    }

    /// <summary>The document reads the text in place, so a value's bytes lie within it.</summary>
    private Place PlaceOf(ReadOnlySpan<byte> raw, int quote) =>
        _text.Bytes.Span.Overlaps(raw, out int offset) ? _text.PlaceOf(offset - quote) : new(_text.Name);
}
