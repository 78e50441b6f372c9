using System.Collections.Concurrent;
using System.Text;
using System.Text.RegularExpressions;

namespace ContextEngine.Manifests.Model;

/// <summary>A <c>_state.pattern</c>. It is matched without backtracking, so the time is linear in the length of the value.</summary>
internal sealed class ValuePattern
{
    private const int MaxCached = 256;

    // Building the automaton takes milliseconds, and a section is compiled again after every edit.
    private static readonly ConcurrentDictionary<string, ValuePattern> Cache = new();

    private readonly Regex? _regex;

    private ValuePattern(string text)
    {
        Text = text;
        if (text.Length > Limits.MaxPatternLength)
        {
            Error = ($"`pattern` is longer than {Limits.MaxPatternLength} characters.", "Shorten it, or use `enum`.");
            return;
        }
        try
        {
            _regex = new(AsInJsonSchema(text), RegexOptions.NonBacktracking | RegexOptions.CultureInvariant);
        }
        catch (RegexParseException invalid)
        {
            var cause = invalid.Message[(invalid.Message.LastIndexOf("' at offset ", StringComparison.Ordinal) + 1)..].Split(". ", 2)[^1];
            Error = (
                $"`pattern` is not a valid regular expression. {cause}",
                "Correct it. In single quotes, YAML leaves backslashes as they are."
            );
        }
        catch (NotSupportedException)
        {
            Error = (
                "`pattern` cannot be matched in linear time.",
                "Remove backreferences, lookarounds, atomic groups and large repeat counts. To limit the length, use `max`."
            );
        }
    }

    public string Text { get; }

    public (string Message, string Help)? Error { get; }

    public static ValuePattern Of(string text)
    {
        if (Cache.Count >= MaxCached)
            Cache.Clear();
        return Cache.GetOrAdd(text, static text => new(text));
    }

    public bool IsMatch(string value) => _regex!.IsMatch(value);

    // In .NET, `$` also matches before a final line break, and `\d` and `\w` match the digits and letters of every script.
    private static string AsInJsonSchema(string pattern)
    {
        var text = new StringBuilder();
        var isInClass = false;
        for (var i = 0; i < pattern.Length; i++)
        {
            if (pattern[i] == '\\' && i + 1 < pattern.Length)
            {
                text.Append(
                    (pattern[++i], isInClass) switch
                    {
                        ('d', true) => "0-9",
                        ('w', true) => "_A-Za-z0-9",
                        ('d', false) => "[0-9]",
                        ('w', false) => "[_A-Za-z0-9]",
                        ('D', false) => "[^0-9]",
                        ('W', false) => "[^_A-Za-z0-9]",
                        var (other, _) => $"\\{other}",
                    }
                );
                continue;
            }
            isInClass = pattern[i] == '[' || (isInClass && pattern[i] != ']');
            text.Append(pattern[i] == '$' && !isInClass ? @"\z" : pattern.AsSpan(i, 1));
        }
        return text.ToString();
    }
}
