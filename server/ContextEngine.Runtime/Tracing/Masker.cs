using System.Collections.Immutable;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Tracing;

/// <summary>
/// Keeps a request's secrets out of what is shown. A secret is marked where it enters, and the mark travels with every copy.
/// Its text is remembered too, since a server or a driver may send it back unmarked.
/// </summary>
internal sealed class Masker(bool reveal)
{
    private const int MostToRemember = 1000;
    private const int ShortestInMessages = 3;
    private static readonly ImmutableSortedSet<string> NoTexts = ImmutableSortedSet.Create<string>(
        Comparer<string>.Create((a, b) => a.Length != b.Length ? b.Length - a.Length : string.CompareOrdinal(a, b))
    );

    // The longest come first, so that a secret inside another leaves nothing of that one.
    private ImmutableSortedSet<string> _known = NoTexts;

    /// <summary>Marks what is secret in a key's value. Without a key, it goes by the names of the fields.</summary>
    public Value Mark(Value value, Key? key) => reveal ? value : Mark(value, key, null);

    /// <summary>Marks all of a value as secret.</summary>
    public Value MarkWhole(Value value) => reveal ? value : Mark(value, null, true);

    public static bool IsSecretField(string name, Value value) =>
        Secrets.IsSecretName(name) || (value.Kind is ValueKind.Text or ValueKind.List && Secrets.IsCredentialHeader(name));

    public Value Show(Value value)
    {
        if (reveal)
            return value;
        if (value.Kind is ValueKind.List or ValueKind.Map)
            return value.MaskedText ?? value.Select((_, part) => Show(part));
        if (ReferenceEquals(value.MaskedText, Value.Unmasked))
            return value.ShownAs(null);
        if ((value.MaskedText ?? value.Text) is not { } text)
            return value;
        var shown = Replace(text, IsDistinctive);
        return value.MaskedText is null && shown == text ? value : shown;
    }

    /// <summary>A text that others wrote, such as a driver's error, without the secrets that it may quote.</summary>
    public string Scrub(string text) => reveal ? text : Replace(Secrets.MaskUrls(text), secret => secret.Length >= ShortestInMessages);

    // With the password "postgres", masking the driver of that name would only give the password away.
    private static bool IsDistinctive(string secret) =>
        secret.Length
        >= (
            !secret.AsSpan().ContainsAnyExceptInRange('a', 'z') ? 12
            : !secret.AsSpan().ContainsAnyExceptInRange('0', '9') ? 8
            : 6
        );

    private string Replace(string text, Func<string, bool> applies)
    {
        foreach (var secret in _known)
        {
            if (secret.Length <= text.Length && applies(secret))
                text = text.Replace(secret, Secrets.Mask, StringComparison.Ordinal);
        }
        return text;
    }

    private Value Mark(Value value, Key? key, bool? isSecret)
    {
        if (key is not null)
            isSecret = key.IsSecret ? true : key.DeclaredSecret;
        if (value.Kind is not (ValueKind.List or ValueKind.Map))
            return value.Text is { } text ? MarkScalar(value, text, isSecret) : value;
        var marked = value.Select(
            (name, part) =>
                name is null
                    ? Mark(part, null, isSecret)
                    : Mark(part, key?.Child(name), isSecret ?? (IsSecretField(name, part) ? true : null))
        );
        // A branch's names stand in the manifest for all to see. Those in a leaf's value may be secrets themselves.
        return marked.ShownAs(
            isSecret == false || key is { IsLeaf: false } ? null
            : isSecret == true ? Secrets.Mask
            : value.MaskedText
        );
    }

    private Value MarkScalar(Value value, string text, bool? isSecret)
    {
        if (isSecret == false)
            return value.ShownAs(Value.Unmasked);
        var inUrls = Secrets.InUrls(text);
        foreach (var range in inUrls)
            Remember(Uri.UnescapeDataString(text[range]));
        if (isSecret is null)
            return inUrls.Count == 0 ? value : value.ShownAs(Secrets.MaskUrls(value.SecretSpelling ?? text));
        if (value.Kind != ValueKind.Boolean)
            Remember(text);
        return value.ShownAs(Secrets.Mask);
    }

    private void Remember(string secret)
    {
        const int LongestToEscape = 4096;
        if (secret.Length < ShortestInMessages || _known.Count >= MostToRemember)
            return;
        _known = _known.Add(secret);
        if (secret.Length <= LongestToEscape)
            _known = _known.Add(Uri.EscapeDataString(secret));
    }
}
