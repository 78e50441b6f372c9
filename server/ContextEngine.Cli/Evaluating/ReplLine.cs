using System.Globalization;
using System.Text.Json;
using ContextEngine.Analysis;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;

namespace ContextEngine.Cli.Evaluating;

/// <summary>Reads one line of <c>repl</c>. Its errors quote no value, which may be a secret.</summary>
internal static class ReplLine
{
    public const string Help = """
        get KEY              the value: from the cache, the store, the load or the default
        set KEY JSON         write the store and the cache
        setex KEY TTL JSON   the same, to expire after TTL seconds
        delete KEY           remove it from the store and the cache
        exists KEY           whether the cache or the store holds it
        reset                start a new request on the same clients
        exit                 leave
        """;

    private static readonly string[] Verbs = ["get", "set", "setex", "delete", "exists", "reset"];

    /// <exception cref="UsageException">The line is no command.</exception>
    public static EvaluationRequest Parse(string line)
    {
        var verb = TakeWord(ref line);
        if (verb is "reset")
            throw new UsageException("`reset` takes nothing after it.");
        if (!Verbs.Contains(verb))
        {
            var help = NearestName.Among(Verbs, verb) is { } nearest
                ? $"Did you mean `{nearest}`?"
                : $"Use one of: {string.Join(", ", Verbs)}.";
            throw new UsageException($"There is no command `{Phrases.Shorten(verb, 40)}`.", help);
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
                $"`{verb}` has too {(line.Length == 0 ? "little" : "much")} after it.",
                $"Write `{form}`. A key with a space goes in double quotes."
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
        var end =
            isQuoted ? line.IndexOf('"', 1) + 1
            : line.AsSpan().IndexOfAny(' ', '\t') is var space and >= 0 ? space
            : line.Length;
        var word = isQuoted ? line[1..(end - 1)] : line[..end];
        line = line[end..].TrimStart();
        return word;
    }

    private static TimeSpan TtlOf(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var seconds)
        && seconds is > 0 and <= EvaluationRequest.MostTtlSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException("A TTL is a number of seconds above 0.", "Write `setex KEY TTL JSON`.");

    private static Value ValueOf(string json)
    {
        try
        {
            return Value.Parse(json);
        }
        catch (JsonException)
        {
            throw new UsageException("The value is not JSON.", "A text goes in double quotes, as in `set shop.user.name \"Aiko\"`.");
        }
    }
}
