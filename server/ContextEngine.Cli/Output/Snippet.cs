using System.Globalization;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Output;

/// <summary>Source lines with a range underlined, beside a gutter that is wide enough for the largest line number among them.</summary>
internal sealed class Snippet(TextWriter output, Style style, int largestLine)
{
    private const int MostBefore = 80,
        MostUnderlined = 100,
        MostAfter = 60;

    /// <summary>A line cannot be quoted until all of it has been searched for secrets, once for each mistake in it.</summary>
    private const int LongestQuoted = 20_000;

    private readonly string _gutter = new(' ', largestLine.ToString(CultureInfo.InvariantCulture).Length);

    public void Place(string arrow, string shownPath, Manifest manifest, TextSpan span)
    {
        var (line, column) = manifest.Text.PositionOf(span.Start);
        output.WriteLine($"{_gutter}{style.Blue(arrow)} {DisplayText.Safe(shownPath)}:{line + 1}:{column + 1}");
    }

    public void Gap() => output.WriteLine($"{_gutter} {style.Blue("|")}");

    public void Note(string label, string text) =>
        output.WriteLine($"{_gutter} {style.Blue("=")} {style.Bold(label)}: {DisplayText.Safe(text)}");

    /// <summary>The first line of a span. A line that is very long is cut around it.</summary>
    public void Line(Manifest manifest, TextSpan span, char mark, Func<string, string> paint, string? label = null, bool reveal = false)
    {
        var text = manifest.Text;
        if (text.Length == 0)
            return;
        var number = text.LineOf(Math.Min(span.Start, text.Length));
        var line = text.LineSpan(number);
        if (line.Length > LongestQuoted)
        {
            output.WriteLine($"{_gutter} {style.Blue("|")} (line {number + 1} is too long to show) {DisplayText.Safe(label)}".TrimEnd());
            return;
        }
        var start = Math.Clamp(span.Start, line.Start, line.End);
        var end = Whole(Math.Clamp(span.End, start, Math.Min(line.End, start + MostUnderlined)));
        var from = Whole(Math.Max(line.Start, start - MostBefore));
        var to = Whole(Math.Min(line.End, end + MostAfter));

        var secrets = reveal ? [] : SourceSecrets.In(manifest, line);
        var before = (from > line.Start ? "…" : "") + Show(from, start);
        var marked = Show(start, end);
        var after = Show(end, to) + (to < line.End ? "…" : "");
        var lineNumber = (number + 1).ToString(CultureInfo.InvariantCulture).PadLeft(_gutter.Length);
        output.WriteLine($"{style.Blue($"{lineNumber} |")} {before}{marked}{after}".TrimEnd(' '));
        var underline = new string(mark, Math.Max(DisplayText.Width(marked), 1)) + (label is null ? "" : " " + DisplayText.Safe(label));
        output.WriteLine($"{_gutter} {style.Blue("|")} {new string(' ', DisplayText.Width(before))}{paint(underline)}");

        int Whole(int offset) => offset < text.Length && char.IsLowSurrogate(text.Content[offset]) ? offset + 1 : offset;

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
