using System.Globalization;
using System.Net;

namespace DistCrowd.Analysis.Drawing;

/// <summary>A piece of HTML or SVG. Whatever is put into one is escaped, unless it is markup itself, so users' text stays text.</summary>
internal readonly record struct Markup
{
    private readonly string? _source;

    private Markup(string source) => _source = source;

    public bool IsEmpty => string.IsNullOrEmpty(_source);

    public static implicit operator Markup(string? text) => new(WebUtility.HtmlEncode(text ?? ""));

    public static Markup Of(FormattableString template) => new(template.ToString(Escaper.Instance));

    /// <summary>For what the product itself wrote, never for users' text.</summary>
    public static Markup Verbatim(string source) => new(source);

    public static Markup Join(IEnumerable<Markup> parts) => new(string.Concat(parts));

    /// <summary>Plain text with its numbers written alike in every locale.</summary>
    public static Markup Text(FormattableString text) => FormattableString.Invariant(text);

    public static Markup List(IEnumerable<Markup> items) => Of($"<ul>{items.Select(item => Of($"<li>{item}</li>"))}</ul>\n");

    /// <summary>A heading that starts with <c>&gt;</c> marks a column of numbers, which is set to the right.</summary>
    public static Markup Table(string[] headings, IEnumerable<Markup[]> rows)
    {
        var head = headings.Select((heading, column) => Of($"<th{Side(column)}>{heading.TrimStart('>')}</th>"));
        var body = rows.Select(row => Of($"<tr>{row.Select((cell, column) => Of($"<td{Side(column)}>{cell}</td>"))}</tr>\n"));
        return Of($"<table><thead><tr>{head}</tr></thead><tbody>\n{body}</tbody></table>\n");

        Markup Side(int column) => new(headings[column].StartsWith('>') ? " class=\"number\"" : "");
    }

    public override string ToString() => _source ?? "";

    private sealed class Escaper : IFormatProvider, ICustomFormatter
    {
        public static readonly Escaper Instance = new();

        public object? GetFormat(Type? formatType) => formatType == typeof(ICustomFormatter) ? this : null;

        public string Format(string? format, object? arg, IFormatProvider? formatProvider) => arg switch
        {
            Markup markup => markup.ToString(),
            IEnumerable<Markup> parts => string.Concat(parts),
            IFormattable value => WebUtility.HtmlEncode(value.ToString(format, CultureInfo.InvariantCulture)),
            _ => WebUtility.HtmlEncode(arg?.ToString() ?? ""),
        };
    }
}
