using System.Buffers;

namespace ContextEngine.Manifests.Model;

/// <summary>The part of <see cref="Secrets"/> that finds secrets inside a text, in linear time.</summary>
internal static class SecretScanner
{
    private const int MaxNameLength = 80;
    private static readonly SearchValues<char> NameCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-"
    );
    private static readonly SearchValues<char> SchemeCharacters = SearchValues.Create(
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_.-+"
    );
    private static readonly string[] DatabaseSchemes = ["postgres", "mysql", "mariadb", "redis", "valkey"];

    /// <summary>Names that are secret only in a connection string: ADO.NET's short forms of `Password`, and Azure's keys.</summary>
    private static readonly HashSet<string> SecretOptions = new(
        ["pwd", "psw", "AccountKey", "SharedAccessKey"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>Names that are secret only in the query of a URL: the signatures of presigned Azure, AWS and Google Cloud URLs.</summary>
    private static readonly HashSet<string> SecretParameters = new(
        ["sig", "signature", "X-Amz-Signature", "X-Goog-Signature"],
        StringComparer.OrdinalIgnoreCase
    );

    /// <summary>The ranges of URL passwords, and of the values of <c>name=value</c> pairs with a secret name. They are ordered and disjoint.</summary>
    public static IReadOnlyList<Range> Find(string text, Func<string, bool> isSecretName) =>
        text.AsSpan().ContainsAny('=', '@') ? Scan(text, isSecretName) : [];

    // Separate from Find, which sees every value of a request, so that plain text does not allocate the closure.
    private static List<Range> Scan(string text, Func<string, bool> isSecretName)
    {
        List<Range> found = [];
        AddUserInfo(text, found);
        AddPairs(text, isSecretName, found);
        found.RemoveAll(range => IsReference(text.AsSpan(range)));
        found.Sort((a, b) => a.Start.Value - b.Start.Value);
        List<Range> merged = [];
        foreach (var range in found)
        {
            if (merged is [.., var last] && range.Start.Value <= last.End.Value)
                merged[^1] = last.Start..Math.Max(last.End.Value, range.End.Value);
            else
                merged.Add(range);
        }
        return merged;
    }

    // Nothing, a placeholder, a bound parameter or a wildcard: none of them reveals a value.
    private static bool IsReference(ReadOnlySpan<char> value) =>
        value.Trim("'\"") is var inner
        && (inner is "" or "?" or "*" || (inner is ['$', '{', .. var path, '}'] && !path.ContainsAnyExcept(NameCharacters)));

    private static void AddUserInfo(string text, List<Range> found)
    {
        for (var at = 0; text.IndexOf("://", at, StringComparison.Ordinal) is var scheme and >= 0; )
        {
            var start = scheme + 3;
            var url = text.AsSpan(start..IndexOrEnd(text, start, " \t\r\n\""));
            // The next URL of a list starts before any white space.
            if (url.IndexOf("://") is var next and >= 0 && url[..next].ContainsAny('@', '/'))
                url = url[..next];
            if (SecretOfUserInfo(url, SchemeAtEndOf(text.AsSpan(..scheme))) is var (from, to))
                found.Add((start + from)..(start + to));
            at = start + url.Length;
        }
    }

    private static string SchemeAtEndOf(ReadOnlySpan<char> text)
    {
        text = text[Math.Max(text.Length - MaxNameLength, 0)..];
        return text[(text.LastIndexOfAnyExcept(SchemeCharacters) + 1)..].ToString().ToLowerInvariant();
    }

    // A user without a password is a token in these schemes. In `postgres://app@host` or `ssh://git@host` it is only a name.
    private static bool TakesTokenAsUser(string scheme) =>
        scheme[(scheme.LastIndexOf('+') + 1)..]
            is ""
                or "http"
                or "https"
                or "ws"
                or "wss"
                or "redis"
                or "rediss"
                or "valkey"
                or "valkeys"
                or "nats"
                or "sentinel"
                or "redis-sentinel";

    private static bool IsDatabase(string scheme) =>
        Array.Exists(DatabaseSchemes, start => scheme.StartsWith(start, StringComparison.Ordinal));

    private static (int From, int To)? SecretOfUserInfo(ReadOnlySpan<char> url, string scheme)
    {
        var authority = url.IndexOfAny('/', '?') is var end and >= 0 ? url[..end] : url;
        var colon = authority.IndexOf(':');
        var to = authority.LastIndexOf('@');
        // An unescaped slash in a password ends the authority too early, so look for the `@` in the rest of the URL.
        if (to < 0 && colon >= 0 && url[0] != '[' && !IsPort(authority[(colon + 1)..]))
            to = url.LastIndexOf('@');
        // Only a password puts an `@` into a database URL before the value of its first option.
        if (IsDatabase(scheme))
            to = Math.Max(to, BeforeOptionValues(url).LastIndexOf('@'));
        if (to < 0)
            return null;
        var hasPassword = colon >= 0 && colon < to && url[(colon + 1)..to] is not ("" or "x-oauth-basic");
        if (hasPassword)
            return (colon + 1, to);
        return TakesTokenAsUser(scheme) ? (0, colon >= 0 && colon < to ? colon : to) : null;
    }

    private static ReadOnlySpan<char> BeforeOptionValues(ReadOnlySpan<char> url) =>
        url.IndexOfAny('?', ';') is var options and >= 0 && url[options..].IndexOf('=') is var equals and >= 0
            ? url[..(options + equals)]
            : url;

    private static bool IsPort(ReadOnlySpan<char> text) => !text.ContainsAnyExceptInRange('0', '9') || IsReference(text);

    // Covers URL queries (also after a placeholder or `jdbc:`), and ADO.NET, ODBC, libpq and StackExchange.Redis connection strings.
    private static void AddPairs(string text, Func<string, bool> isSecretName, List<Range> found)
    {
        var lastSemicolon = text.LastIndexOf(';');
        bool? namesServer = null;
        for (var at = 0; text.IndexOf('=', at) is var equals and >= 0; )
        {
            var before = text.AsSpan(Math.Max(equals - MaxNameLength, 0)..equals).TrimEnd(' ');
            var name = before[(before.LastIndexOfAnyExcept(NameCharacters) + 1)..];
            at = equals + 1;
            var option = name.ToString();
            var isSecretParameter = before[..^name.Length] is [.., '?' or '&'] && SecretParameters.Contains(option);
            if (!isSecretParameter && !SecretOptions.Contains(option) && !isSecretName(option))
                continue;
            var separator = SeparatorBefore(before[..^name.Length]);
            var isSpaced = text[equals - 1] == ' ';
            if (separator is not ('?' or '&'))
                at = text.Length - text.AsSpan(at).TrimStart(' ').Length;
            var afterQuotes = separator is '?' or '&' or ',' ? at : AfterQuoted(text, at);
            // SQL and prose have `token = other` too. Only a quoted value is a secret there.
            if (isSpaced && afterQuotes == at && separator != ';' && !(namesServer ??= NamesServer(text)))
                continue;
            var end = separator switch
            {
                '?' or '&' => IndexOrEnd(text, at, "& \t\r\n\""),
                ',' => IndexOrEnd(text, at, ",\r\n"),
                ';' => IndexOrEnd(text, afterQuotes, ";\r\n"),
                null when lastSemicolon > at => IndexOrEnd(text, afterQuotes, ";\r\n"),
                _ => EndOfWord(text, afterQuotes),
            };
            found.Add(at..end);
            at = end;
        }
    }

    // The character that separates a pair from the previous one, which tells the syntax. Null for the first pair.
    private static char? SeparatorBefore(ReadOnlySpan<char> text)
    {
        if (text is [.., '?' or '&'])
            return text[^1];
        if (text.TrimEnd(' ') is [.., ',' or ';'] trimmed)
            return trimmed[^1];
        // An ADO.NET name can be several words, as in `SSL Password`.
        var previous = text.LastIndexOfAny('=', ';', '\n');
        if (previous < 0 || text[previous] == '\n')
            return null;
        return text[previous] == ';' ? ';' : ' ';
    }

    private static bool NamesServer(string text) =>
        text.Contains("host =", StringComparison.OrdinalIgnoreCase)
        || text.Contains("host=", StringComparison.OrdinalIgnoreCase)
        || text.Contains("dbname", StringComparison.Ordinal);

    // Skips a value in quotes or braces, in which a doubled or escaped closer is part of the value. An unclosed one ends with its line.
    private static int AfterQuoted(string text, int start)
    {
        if (start == text.Length || text[start] is not ('"' or '\'' or '{'))
            return start;
        var closer = text[start] == '{' ? '}' : text[start];
        var at = start + 1;
        for (; at < text.Length && text[at] != '\n'; at++)
        {
            if (at + 1 < text.Length && text[at + 1] == closer && (text[at] == closer || text[at] == '\\'))
                at++;
            else if (text[at] == closer)
                return at + 1;
        }
        return at;
    }

    private static int EndOfWord(string text, int at)
    {
        while (at < text.Length && !char.IsWhiteSpace(text[at]))
            at += text[at] == '\\' ? 2 : 1;
        return Math.Min(at, text.Length);
    }

    private static int IndexOrEnd(string text, int start, string characters) =>
        text.AsSpan(start).IndexOfAny(characters) is var length and >= 0 ? start + length : text.Length;
}
