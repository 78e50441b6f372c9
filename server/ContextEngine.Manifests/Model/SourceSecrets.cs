using System.Buffers;
using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>The part of <see cref="Secrets"/> that finds literal secrets in a line of a manifest, because quoted lines end up in CI logs.</summary>
internal static class SourceSecrets
{
    private const int MaxNameLength = 80;
    private static readonly SearchValues<char> BeforeName = SearchValues.Create(" \t\"'{,/");

    /// <summary>The spans to mask, ordered by start. Placeholders are not masked: they are names, not values.</summary>
    public static List<TextSpan> In(Manifest manifest, TextSpan line)
    {
        var text = manifest.Text[line].ToString();
        List<TextSpan> found = [];
        foreach (var range in Secrets.InUrls(text))
            Add(range.Start.Value, range.End.Value);

        var masksByName = true;
        foreach (var key in manifest.Keys)
        {
            if (
                key.State?.Find(Language.PropertyKind.Enum)?.Entry.Value.Span is { } values
                && values.End > line.Start
                && values.Start < line.End
                && key.IsSecret
            )
                Add(Math.Max(values.Start, line.Start) - line.Start, Math.Min(values.End, line.End) - line.Start);
            if (key.Default?.Node.Span is not { } span || span.End <= line.Start || span.Start >= line.End)
                continue;
            if (Secrets.IsSecret(key))
                Add(Math.Max(span.Start, line.Start) - line.Start, Math.Min(span.End, line.End) - line.Start);
            else
                masksByName &= key.DeclaredSecret != false;
        }

        // After a syntax error, as in `pin: *1234`, the value of a secret key is not its default.
        foreach (var key in manifest.HasSyntaxErrors ? manifest.Keys : [])
        {
            var entry = key.OwnBlock(Language.BlockKind.State)?.Find(Language.PropertyKind.Default)?.Entry ?? key.Entry;
            if (line.Touches(entry.Key.Span.End) && entry.Value is Syntax.YamlScalar && key.IsSecret)
                AddValueAfter(entry.Key.Span.End - line.Start);
        }

        // Scan the raw text, to also cover headers, connection fields and lines with syntax errors.
        for (var colon = text.IndexOf(':'); colon >= 0 && masksByName; colon = text.IndexOf(':', colon + 1))
        {
            var name = text.AsSpan(Math.Max(colon - MaxNameLength, 0)..colon).TrimEnd("\"' ");
            name = name[(name.LastIndexOfAny(BeforeName) + 1)..];
            if (name is "secret" && IsBoolean(text.AsSpan(colon + 1)))
                continue;
            if (name.Contains('}') || !Secrets.IsSecretHeader(name.ToString()) || IsMapTarget(manifest, line.Start + colon))
                continue;
            var end = EndOfValue(text, colon + 1, isInBraces: text.AsSpan(..colon).Contains('{'));
            Add(colon + 1, end);
            colon = Math.Max(colon, end - 1);
        }
        found.Sort((a, b) => a.Start != b.Start ? a.Start - b.Start : b.End - a.End);
        return found;

        void AddValueAfter(int name)
        {
            if (name < text.Length)
                Add(name + 1, EndOfValue(text, name + 1, isInBraces: text.AsSpan(..name).Contains('{')));
        }

        void Add(int start, int end)
        {
            while (PlaceholderScanner.Next(text, start) is { } placeholder && placeholder.Start < end)
            {
                if (placeholder.Error == PlaceholderError.Unclosed)
                    break;
                AddText(start, placeholder.Start);
                start = placeholder.End;
            }
            AddText(start, end);
        }

        void AddText(int start, int end)
        {
            while (start < end && text[start] is ' ' or '"' or '\'')
                start++;
            while (start < end && text[end - 1] is ' ' or '"' or '\'')
                end--;
            if (start < end && text.AsSpan(start..end) is not ("Bearer" or "Basic" or "|" or ">"))
                found.Add(new(line.Start + start, line.Start + end));
        }
    }

    // The value of `_state.secret` is not a secret itself, even if it is an invalid boolean such as `yes`.
    private static bool IsBoolean(ReadOnlySpan<char> value)
    {
        value = value.TrimStart(" \"'");
        var word = value.IndexOfAny(" \"',}") is var end and >= 0 ? value[..end] : value;
        return word.ToString().ToLowerInvariant() is "true" or "false" or "yes" or "no" or "on" or "off";
    }

    private static bool IsMapTarget(Manifest manifest, int offset) =>
        Array.Exists(manifest.Blocks, block => block.Find(Language.PropertyKind.Map)?.Entry.Value.Span.Touches(offset) == true);

    private static int EndOfValue(string text, int start, bool isInBraces)
    {
        var value = text.AsSpan(start).TrimStart(' ');
        start = text.Length - value.Length;
        if (value is ['#', ..])
            return start;
        if (value is ['"' or '\'', .. var quoted])
            return isInBraces && quoted.IndexOf($"{value[0]},", StringComparison.Ordinal) is var close and >= 0
                ? start + close + 2
                : text.Length;
        var end = value.IndexOf(isInBraces ? ", " : " #", StringComparison.Ordinal);
        if (end >= 0)
            return start + end;
        return isInBraces ? text.AsSpan().TrimEnd("} ").Length : text.Length;
    }
}
