using System.Collections.Immutable;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Runtime.Tracing;

/// <summary>
/// Masks a request's secrets in output. A value is marked as secret when it enters the engine, and every copy keeps the mark.
/// The secret's text is also remembered, because a server or a driver may echo it without the mark.
/// </summary>
internal sealed class Masker(bool reveal)
{
    private const int MaxKnownSecrets = 1000;
    private const int MinSecretLength = 3;
    private static readonly ImmutableSortedSet<string> NoSecrets = ImmutableSortedSet.Create<string>(
        Comparer<string>.Create((a, b) => a.Length != b.Length ? b.Length - a.Length : string.CompareOrdinal(a, b))
    );

    // Sorted longest first, so that a secret that contains another one is masked completely.
    private ImmutableSortedSet<string> _known = NoSecrets;

    /// <summary>Marks the secret parts of a key's value. Without a key, only field names and URLs are checked.</summary>
    public Value Mark(Value value, Key? key) => reveal ? value : Mark(value, key, null);

    /// <summary>Marks an entire value as secret.</summary>
    public Value MarkWhole(Value value) => reveal ? value : Mark(value, null, true);

    public static bool IsSecretField(string name, Value value) =>
        Secrets.IsSecretName(name) || (value.Kind is ValueKind.Text or ValueKind.List && Secrets.IsCredentialHeader(name));

    /// <summary>Returns the value for display, with marked parts and known secrets replaced by the mask.</summary>
    public Value Show(Value value)
    {
        if (reveal)
            return value;
        if (value.Kind is ValueKind.List or ValueKind.Map)
            return value.MaskedText ?? value.Select((_, part) => Show(part));
        if (ReferenceEquals(value.MaskedText, Value.Unmasked))
            return value.WithMask(null);
        if ((value.MaskedText ?? value.Text) is not { } text)
            return value;
        var shown = Replace(text, IsDistinctive);
        return value.MaskedText is null && shown == text ? value : shown;
    }

    /// <summary>Masks known secrets in external text, such as a driver's error message.</summary>
    public string Scrub(string text) => reveal ? text : Replace(Secrets.MaskUrls(text), secret => secret.Length >= MinSecretLength);

    // A short word or number can also occur by chance. If the password is "postgres", masking the driver's name would reveal it.
    private static bool IsDistinctive(string secret)
    {
        const int MinWordLength = 12;
        const int MinNumberLength = 8;
        const int MinMixedLength = 6;
        if (!secret.AsSpan().ContainsAnyExceptInRange('a', 'z'))
            return secret.Length >= MinWordLength;
        if (!secret.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return secret.Length >= MinNumberLength;
        return secret.Length >= MinMixedLength;
    }

    private string Replace(string text, Func<string, bool> applies)
    {
        foreach (var secret in _known)
        {
            if (secret.Length <= text.Length && applies(secret))
                text = text.Replace(secret, Secrets.Mask, StringComparison.Ordinal);
        }
        return text;
    }

    // `isSecret` is true for a secret, false for an explicit `secret: false`, and null if field names and URLs decide.
    private Value Mark(Value value, Key? key, bool? isSecret)
    {
        if (key is not null)
            isSecret = key.IsSecret ? true : key.DeclaredSecret;
        if (value.Kind is not (ValueKind.List or ValueKind.Map))
            return value.Text is { } text ? MarkScalar(value, text, isSecret) : value;
        return MarkParts(value, key, isSecret);
    }

    // Separate from Mark, so that a scalar does not allocate the closure.
    private Value MarkParts(Value value, Key? key, bool? isSecret)
    {
        var marked = value.Select(MarkPart);
        // A branch's field names are public in the manifest. The field names inside a leaf's value may be secret themselves.
        if (isSecret == false || key is { IsLeaf: false })
            return marked.WithMask(null);
        return marked.WithMask(isSecret == true ? Secrets.Mask : value.MaskedText);

        Value MarkPart(string? name, Value part)
        {
            if (name is null)
                return Mark(part, null, isSecret);
            return Mark(part, key?.Child(name), isSecret is null && IsSecretField(name, part) ? true : isSecret);
        }
    }

    private Value MarkScalar(Value value, string text, bool? isSecret)
    {
        if (isSecret == false)
            return value.WithMask(Value.Unmasked);
        var inUrls = Secrets.InUrls(text);
        for (var i = 0; i < inUrls.Count; i++)
            Remember(Uri.UnescapeDataString(text.AsSpan(inUrls[i]).Trim("'\"")));
        if (isSecret is null)
            return inUrls.Count == 0 ? value : value.WithMask(Secrets.MaskUrls(value.InlineMask ?? text));
        if (value.Kind != ValueKind.Boolean)
            Remember(text);
        return value.WithMask(Secrets.Mask);
    }

    private void Remember(string secret)
    {
        const int MaxEscapedLength = 4096;
        if (secret.Length < MinSecretLength || _known.Count >= MaxKnownSecrets)
            return;
        // Concurrent branches of a request share the masker.
        ImmutableInterlocked.Update(ref _known, static (known, added) => known.Add(added), secret);
        if (secret.Length <= MaxEscapedLength)
            ImmutableInterlocked.Update(ref _known, static (known, added) => known.Add(added), Uri.EscapeDataString(secret));
    }
}
