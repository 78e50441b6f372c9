using System.Text;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>Decides what is secret, and masks it. All code that shows values or manifest text calls this, and has no rules of its own.</summary>
internal static partial class Secrets
{
    public const string Mask = "********";

    private static readonly string[] Words =
    [
        "password_",
        "passwd_",
        "passphrase_",
        "_pwd_",
        "secret_",
        "token_",
        "_api_key_",
        "apikey_",
        "_private_key_",
        "_rediscli_auth_",
    ];

    /// <summary>
    /// Whether a key is secret. <c>_state.secret</c> decides if it is set. Otherwise the key is secret if it or an ancestor has a
    /// secret name, or if it is a leaf named like a credential header.
    /// </summary>
    public static bool IsSecret(Key key)
    {
        var declaredOn = key.State?.Find(PropertyKind.Secret)?.DeclaredOn;
        for (var at = key; at is not null; at = at.Parent)
        {
            if (at == declaredOn && key.DeclaredSecret is { } declared)
                return declared;
            if (declaredOn is null && IsSecretName(at.Name))
                return true;
        }
        return declaredOn is null && key.IsLeaf && IsCredentialHeader(key.Name);
    }

    /// <summary>Whether the key is secret, or is loaded from a column, variable or request value with a secret name.</summary>
    public static bool IsSecretOrLoadsOne(Key key) =>
        key.IsSecret
        || (
            key.DeclaredSecret is null
            && (
                IsSecretName(SourceOf(key))
                || IsSecretName(key.Record is { Client: ClientKind.InMemory } record ? record.StoreKey?.Text : null)
            )
        );

    /// <summary>Whether a leaf is a credential itself. Masking errs on the safe side and also hides <c>token_url</c>, but a diagnostic must not.</summary>
    public static bool IsCredential(Key key) =>
        key.DeclaredSecret ?? (key.Type is null or "string" && (IsCredentialName(key.Name) || IsCredentialName(SourceOf(key))));

    /// <summary>Whether a word of the name ends in a secret word: <c>accessToken</c> and <c>PGPASSWORD</c> do, <c>tokenizer</c> does not.</summary>
    public static bool IsSecretName(ReadOnlySpan<char> name) =>
        WordsOf(name) is { } words && Array.Exists(Words, word => words.Contains(word, StringComparison.Ordinal));

    /// <summary>Whether the name is that of a credential, and not of something about one, such as <c>password_min_length</c>.</summary>
    public static bool IsCredentialName(string name) =>
        IsCredentialHeader(name)
        || (
            WordsOf(name) is { } words
            && (
                Array.Exists(Words, word => words.EndsWith(word, StringComparison.Ordinal))
                || (words.Contains("_secret_", StringComparison.Ordinal) && words.EndsWith("_key_", StringComparison.Ordinal))
            )
        );

    /// <summary>Whether the placeholder fills a secret header, connection field or URL parameter.</summary>
    public static bool IsInCredential(Placeholder placeholder)
    {
        if (
            placeholder.Property?.Value is ObjectExpression map
            && Array.Find(map.Fields, field => field.Value.Node == placeholder.Scalar) is { } field
            && IsSecretHeader(field.Name)
        )
            return true;
        var upToValue = string.Concat(placeholder.Scalar.Value.AsSpan(..placeholder.Start), Mask);
        return InUrls(upToValue + placeholder.Scalar.Value[placeholder.End..])
            .Any(range => range.Start.Value <= placeholder.Start && placeholder.Start < range.End.Value);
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
        if (InUrls(text) is not [_, ..] found)
            return text;
        var masked = new StringBuilder();
        var at = 0;
        foreach (var range in found)
        {
            masked.Append(text.AsSpan(at..range.Start)).Append(Mask);
            at = range.End.Value;
        }
        return masked.Append(text.AsSpan(at)).ToString();
    }

    /// <summary>Masks every literal of an SQL condition that mentions a secret name.</summary>
    public static string MaskSql(string text) => IsSecretName(text) ? SqlLiteral().Replace(text, Mask) : MaskUrls(text);

    /// <summary>Masks a comment. A commented-out line of YAML becomes the description of the key below it, and may contain a secret.</summary>
    public static string MaskComment(string text) =>
        Setting()
            .Replace(MaskUrls(text), found =>
                IsSecretHeader(found.Groups["name"].Value) ? found.Groups["start"].Value + Mask : found.Value
            );

    /// <summary>The ranges of the secret parts of all URLs and connection strings in the text, in order.</summary>
    public static IReadOnlyList<Range> InUrls(string text) => SecretScanner.Find(text, static name => IsSecretName(name));

    /// <summary>The spans to mask in a line of a manifest, ordered by start.</summary>
    public static List<TextSpan> InLine(Manifest manifest, TextSpan line) => SourceSecrets.In(manifest, line);

    /// <summary>Whether a URL or connection string in a template has a credential that no placeholder supplies.</summary>
    public static bool HasLiteralCredential(string template) =>
        SecretScanner.Find(template, IsCredentialName) is [_, ..] found
        && found.Any(range => Compile.PlaceholderScanner.Next(template[range], 0) is null);

    // The column or variable that fills a key, or its name in the request.
    private static string SourceOf(Key key) =>
        key.CoveringLoad is not { } load
            ? ""
            : (load.Pick ?? load.Map?.NodeOf(key)?.Entry)?.Source
                ?? (load.Client == ClientKind.InMemory ? load[PropertyKind.Key]?.Text : null)
                ?? "";

    // The name as `_lower_case_words_`, or null if it cannot contain a secret word. `PWD` is the shell's working folder.
    private static string? WordsOf(ReadOnlySpan<char> name)
    {
        if (!HasStem(name) || name is "PWD")
            return null;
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
        return words.Append('_').ToString();
    }

    private static bool HasStem(ReadOnlySpan<char> name)
    {
        // This runs for each field of each value, and a search that ignores case is not vectorized without ICU.
        const int MaxOnStack = 128;
        var lower = name.Length <= MaxOnStack ? stackalloc char[name.Length] : new char[name.Length];
        name.ToLowerInvariant(lower);
        return lower.IndexOf("pass") >= 0
            || lower.IndexOf("pwd") >= 0
            || lower.IndexOf("secret") >= 0
            || lower.IndexOf("token") >= 0
            || lower.IndexOf("key") >= 0
            || lower.IndexOf("auth") >= 0;
    }

    [GeneratedRegex("""'[^']*'|"[^"]*"|\b\d+\b""")]
    private static partial Regex SqlLiteral();

    [GeneratedRegex("""^(?<start> *(?<name>[\w.-]+) *[:=] *)(["'].*|((Bearer|Basic) )?\S+( +#.*)?)$""", RegexOptions.Multiline)]
    private static partial Regex Setting();
}
