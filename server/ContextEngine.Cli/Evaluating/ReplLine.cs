using System.Globalization;
using System.Text.Json;
using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Parses one line of <c>repl</c> input. Error messages never quote a value, because it may be a secret.</summary>
internal static class ReplLine
{
    public const string Help = """
        get KEY              get the value from the cache, the store, the load or the default
        set KEY JSON         write the value to the store and the cache
        setex KEY TTL JSON   like set, but the value expires after TTL seconds
        delete KEY           remove the value from the store and the cache
        exists KEY           check whether the cache or the store contains a value
        reset                start a new request with the same clients
        exit                 quit
        """;

    private static readonly string[] Verbs = ["get", "set", "setex", "delete", "exists", "reset"];

    /// <exception cref="UsageException">The line is not a valid command.</exception>
    public static EvaluationRequest Parse(string line)
    {
        var verb = TakeWord(ref line);
        if (verb is "reset")
            throw new UsageException("`reset` takes no arguments.");
        if (!Verbs.Contains(verb))
        {
            var help = NearestName.DidYouMean(Verbs, verb) ?? $"Use one of: {string.Join(", ", Verbs)}.";
            throw new UsageException($"Unknown command `{Phrases.Shorten(verb, 40)}`.", help);
        }

        var form = verb switch
        {
            "set" => "set KEY JSON",
            "setex" => "setex KEY TTL JSON",
            _ => $"{verb} KEY",
        };
        var key = TakeWord(ref line);
        var ttl = verb is "setex" ? TakeWord(ref line) : null;
        if (key.Length == 0 || (line.Length == 0) == (verb is "set" or "setex"))
            throw new UsageException(
                $"Too {(line.Length == 0 ? "few" : "many")} arguments for `{verb}`.",
                $"Use `{form}`. Put a key that contains a space in double quotes."
            );
        return verb switch
        {
            "get" => new(key),
            "delete" => new(key, Operation.Delete),
            "exists" => new(key, Operation.Exists),
            _ => new(key, Operation.Set) { Ttl = ttl is null ? null : TtlOf(ttl), Value = ValueOf(line) },
        };
    }

    private static string TakeWord(ref string line)
    {
        var isQuoted = line is ['"', ..] && line.IndexOf('"', 1) > 0;
        var end = isQuoted ? line.IndexOf('"', 1) + 1 : line.AsSpan().IndexOfAny(' ', '\t');
        if (end < 0)
            end = line.Length;
        var word = isQuoted ? line[1..(end - 1)] : line[..end];
        line = line[end..].TrimStart();
        return word;
    }

    private static TimeSpan TtlOf(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds)
        && seconds is > 0 and <= EvaluationRequest.MaxTtlSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException("The TTL must be a positive number of seconds.", "Use `setex KEY TTL JSON`.");

    private static Value ValueOf(string json)
    {
        try
        {
            return Value.Parse(json);
        }
        catch (JsonException)
        {
            throw new UsageException("The value is not valid JSON.", "Put a string in double quotes, as in `set shop.user.name \"Aiko\"`.");
        }
    }
}
