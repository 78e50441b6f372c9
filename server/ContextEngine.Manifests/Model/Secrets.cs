using System.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>Decides which keys, names and URL parts are secret. All code that displays values or manifest text uses these rules.</summary>
internal static class Secrets
{
    public const string Mask = "********";

    private static readonly string[] Words = ["_password_", "_passwd_", "_secret_", "_token_", "_api_key_", "_apikey_", "_private_key_"];

    /// <summary>
    /// Whether a key is secret. <c>_state.secret</c> decides if it is set. Otherwise the key is secret if it or an ancestor has a
    /// secret name, or if it is a leaf named like a credential header.
    /// </summary>
    public static bool IsSecret(Key key)
    {
        var declaredOn = key.State?.Find(Language.PropertyKind.Secret)?.DeclaredOn;
        for (var at = key; at is not null; at = at.Parent)
        {
            if (at == declaredOn && key.DeclaredSecret is { } declared)
                return declared;
            if (declaredOn is null && IsSecretName(at.Name))
                return true;
        }
        return declaredOn is null && key.IsLeaf && IsCredentialHeader(key.Name);
    }

    /// <summary>Whether a name contains a secret word as a whole word: <c>db_password</c> and <c>accessToken</c> do, <c>tokenizer</c> does not.</summary>
    public static bool IsSecretName(ReadOnlySpan<char> name)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        if (
            !name.Contains("passw", AnyCase)
            && !name.Contains("secret", AnyCase)
            && !name.Contains("token", AnyCase)
            && !name.Contains("key", AnyCase)
        )
            return false;
        var words = new StringBuilder("_");
        for (var i = 0; i < name.Length; i++)
        {
            var startsWord =
                i > 0
                && char.IsAsciiLetterUpper(name[i])
                && (char.IsAsciiLetterLower(name[i - 1]) || (i + 1 < name.Length && char.IsAsciiLetterLower(name[i + 1])));
            if (startsWord && words[^1] != '_')
                words.Append('_');
            words.Append(char.IsAsciiLetter(name[i]) ? char.ToLowerInvariant(name[i]) : '_');
        }
        var snakeCase = words.Append('_').ToString();
        return Array.Exists(Words, word => snakeCase.Contains(word, StringComparison.Ordinal));
    }

    public static bool IsSecretHeader(string name) => IsCredentialHeader(name) || IsSecretName(name);

    /// <summary>Whether the name is that of a header with credentials. Callers apply this only to strings and lists, since an object with such a name is usually settings.</summary>
    public static bool IsCredentialHeader(string name) =>
        name.EndsWith("Authorization", StringComparison.OrdinalIgnoreCase)
        || name.Equals("Cookie", StringComparison.OrdinalIgnoreCase)
        || name.Equals("Set-Cookie", StringComparison.OrdinalIgnoreCase);

    /// <summary>Masks the password and each secret parameter in every URL or connection string in the text.</summary>
    public static string MaskUrls(string text)
    {
        var found = InUrls(text);
        for (var i = found.Count - 1; i >= 0; i--)
            text = string.Concat(text.AsSpan(..found[i].Start), Mask, text.AsSpan(found[i].End..));
        return text;
    }

    /// <summary>The ranges of the secret parts of all URLs or the connection string in the text, in order.</summary>
    public static IReadOnlyList<Range> InUrls(string text)
    {
        List<Range>? found = null;
        for (var at = 0; text.IndexOf("://", at, StringComparison.Ordinal) is var scheme and >= 0; )
        {
            var start = scheme + 3;
            var url = text.AsSpan(start, text.AsSpan(start).IndexOfAny(" \t\r\n\"") is var length and >= 0 ? length : text.Length - start);
            var afterPassword = 0;
            if (PasswordIn(url) is var (from, to))
            {
                (found ??= []).Add((start + from)..(start + to));
                afterPassword = to;
            }
            if (url[afterPassword..].IndexOf('?') is var query and >= 0)
                AddParameters(url[(afterPassword + query + 1)..], start + afterPassword + query + 1, found ??= []);
            at = start + url.Length;
        }
        return found ?? InConnectionString(text) ?? [];
    }

    // Handles ADO.NET and ODBC connection strings, such as `Host=h;Password=p`.
    private static List<Range>? InConnectionString(string text)
    {
        if (!text.Contains(';'))
            return null;
        List<Range>? found = null;
        for (var at = 0; text.IndexOf('=', at) is var equals and >= 0; )
        {
            var name = text.AsSpan(at..equals).TrimEnd();
            name = name[(name.LastIndexOfAny(';', ' ', '"') + 1)..];
            at = equals + 1;
            if (!IsSecretName(name) && !name.Equals("pwd", StringComparison.OrdinalIgnoreCase))
                continue;
            var value = text.AsSpan(at);
            var quoted = value is ['"' or '\'' or '{', .. var rest] ? rest.IndexOf(value[0] == '{' ? '}' : value[0]) + 1 : 0;
            var length = value[quoted..].IndexOf(';') is var end and >= 0 ? quoted + end : value.Length;
            if (length > 0)
                (found ??= []).Add(at..(at + length));
            at += length;
        }
        return found;
    }

    private static (int From, int To)? PasswordIn(ReadOnlySpan<char> url)
    {
        var colon = url.IndexOfAny(":/?");
        if (colon < 0 || url[colon] != ':')
            return null;
        var authority = url.IndexOfAny('/', '?') is var end and >= 0 ? url[..end] : url;
        var isPort = !authority[(colon + 1)..].ContainsAnyExceptInRange('0', '9') || url[0] == '[';
        var to = authority.LastIndexOf('@');
        // An unescaped slash in a password ends the authority too early, so look for the `@` in the rest of the URL.
        if (to < 0 && !isPort)
            to = url.LastIndexOf('@');
        return to > colon + 1 ? (colon + 1, to) : null;
    }

    private static void AddParameters(ReadOnlySpan<char> query, int start, List<Range> found)
    {
        foreach (var parameter in query.Split('&'))
        {
            var equals = query[parameter].IndexOf('=');
            if (equals > 0 && equals + 1 < query[parameter].Length && IsSecretName(query[parameter][..equals]))
                found.Add((start + parameter.Start.Value + equals + 1)..(start + parameter.End.Value));
        }
    }
}
