using System.Globalization;
using ContextEngine.Generators;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Output;

/// <summary>Prints source lines with an underlined range, next to a gutter that is as wide as the largest line number.</summary>
internal sealed class Snippet(TextWriter output, Style style, int largestLine)
{
    private const int MaxBefore = 80,
        MaxUnderlined = 100,
        MaxAfter = 60;

    /// <summary>Longer lines are not quoted, because the whole line is scanned for secrets once per diagnostic.</summary>
    private const int MaxLineLength = 20_000;

    private readonly string _gutter = new(' ', largestLine.ToString(CultureInfo.InvariantCulture).Length);

    public void Location(string arrow, string shownPath, Manifest manifest, TextSpan span) =>
        Location(arrow, shownPath, manifest.Text.PositionOf(span.Start));

    public void Location(string arrow, string shownPath, LinePosition position)
    {
        var (line, column) = position;
        output.WriteLine($"{_gutter}{style.Blue(arrow)} {DisplayText.Safe(shownPath)}:{line + 1}:{column + 1}");
    }

    public void Gap() => output.WriteLine($"{_gutter} {style.Blue("|")}");

    public void Note(string label, string text) =>
        output.WriteLine($"{_gutter} {style.Blue("=")} {style.Bold(label)}: {DisplayText.Safe(text)}");

    /// <summary>Prints the first line of a span. A long line is truncated around the span.</summary>
    public void Line(Manifest manifest, TextSpan span, char mark, Func<string, string> paint, string? label = null, bool reveal = false)
    {
        var text = manifest.Text;
        if (text.Length == 0)
            return;
        var number = text.LineOf(Math.Min(span.Start, text.Length));
        var line = text.LineSpan(number);
        if (line.Length > MaxLineLength)
        {
            output.WriteLine($"{_gutter} {style.Blue("|")} (line {number + 1} is too long to show) {DisplayText.Safe(label)}".TrimEnd());
            return;
        }
        var start = Math.Clamp(span.Start, line.Start, line.End);
        var end = SkipLowSurrogate(Math.Clamp(span.End, start, Math.Min(line.End, start + MaxUnderlined)));
        var from = SkipLowSurrogate(Math.Max(line.Start, start - MaxBefore));
        var to = SkipLowSurrogate(Math.Min(line.End, end + MaxAfter));

        var secrets = reveal ? [] : Secrets.InLine(manifest, line);
        var before = (from > line.Start ? "…" : "") + Show(from, start);
        var marked = Show(start, end);
        var after = Show(end, to) + (to < line.End ? "…" : "");
        var lineNumber = (number + 1).ToString(CultureInfo.InvariantCulture).PadLeft(_gutter.Length);
        output.WriteLine($"{style.Blue($"{lineNumber} |")} {before}{marked}{after}".TrimEnd(' '));
        var underline = new string(mark, Math.Max(DisplayWidth.Of(marked), 1)) + (label is null ? "" : " " + DisplayText.Safe(label));
        output.WriteLine($"{_gutter} {style.Blue("|")} {new string(' ', DisplayWidth.Of(before))}{paint(underline)}");

        int SkipLowSurrogate(int offset) => offset < text.Length && char.IsLowSurrogate(text.Content[offset]) ? offset + 1 : offset;

        string Show(int first, int last)
        {
            var shown = "";
            foreach (var secret in secrets)
            {
                if (secret.End <= first || secret.Start >= last)
                    continue;
                shown +=
                    DisplayText.Safe(text[new(first, Math.Max(first, secret.Start))])
                    + (secret.Start >= first || first == from ? Secrets.Mask : "");
                first = Math.Min(secret.End, last);
            }
            return shown + DisplayText.Safe(text[new(first, last)]);
        }
    }
}
