using System.Globalization;
using System.Text.RegularExpressions;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests.Saving;

/// <summary>How much of a secret's form its stand-in keeps. A later one reveals more, and is tried only if the manifests need it.</summary>
internal enum StandInForm
{
    Nothing,

    /// <summary>The field names of a secret object.</summary>
    FieldNames,

    /// <summary>Also the length and the punctuation, for a key with a pattern.</summary>
    Shape,
}

/// <summary>Replaces secrets. The same secret always gets the same stand-in, so that the store keys that contain one still match.</summary>
/// <param name="mask">Masks a value of the live evaluation.</param>
/// <param name="form">What the stand-ins keep.</param>
internal sealed class StandIns(Func<Value, Value> mask, StandInForm form)
{
    private readonly Dictionary<string, string> _bySecret = [];

    public Value Replace(Value value)
    {
        if (value.Kind == ValueKind.Map)
        {
            var hidesNames = form == StandInForm.Nothing && value.InlineMask is not null;
            return Value.Map(
                value.Fields.Select(field =>
                    KeyValuePair.Create(hidesNames ? For(field.Key) : Replace(field.Key).Text!, Replace(field.Value))
                )
            );
        }
        if (value.Text is not { } text)
            return value.Select((_, item) => Replace(item)).WithMask(null);
        var shown = mask(value).Text!;
        if (shown == text)
            return value.WithMask(null);
        return value.Kind switch
        {
            ValueKind.Boolean => false,
            ValueKind.Number => Value.OfNumber(For(text, isNumber: true)),
            _ when SecretsIn(text, shown) is { } secrets => string.Concat(
                shown.Split(Secrets.Mask).Select((literal, i) => i == 0 ? literal : For(secrets[i - 1]) + literal)
            ),
            _ => For(text),
        };
    }

    /// <summary>The expected value of a test. A secret that is not a stand-in comes from the manifests, and stays masked.</summary>
    public Value Expect(Value actual, Value masked)
    {
        if (actual.Text is { } text)
            return masked.Text == text || SecretsIn(text, masked.Text!)?.All(_bySecret.ContainsValue) == true ? actual : masked;
        if (masked.Kind != actual.Kind)
            return masked;
        return actual.Kind == ValueKind.List
            ? Value.List(actual.Items.Zip(masked.Items, Expect))
            : actual.Select((name, part) => Expect(part, masked[name!]!));
    }

    /// <summary>The parts of a text that are masked in its shown form.</summary>
    private static string[]? SecretsIn(string text, string shown)
    {
        var pattern = $@"\A{string.Join("(.*?)", shown.Split(Secrets.Mask).Select(Regex.Escape))}\z";
        return Regex.Match(text, pattern, RegexOptions.Singleline) is { Success: true } match
            ? [.. match.Groups.Values.Skip(1).Select(group => group.Value)]
            : null;
    }

    private string For(string secret, bool isNumber = false)
    {
        if (secret.Length == 0)
            return "";
        isNumber |= secret.All(char.IsAsciiDigit);
        if (_bySecret.TryGetValue(secret, out var known) && (!isNumber || known.All(char.IsAsciiDigit)))
            return known;
        // In a URL the secret is percent-encoded.
        if (known is null && _bySecret.TryGetValue(Uri.UnescapeDataString(secret), out known))
            return Uri.EscapeDataString(known);
        var number = _bySecret.Count + 1;
        return _bySecret[secret] = (form, isNumber) switch
        {
            (StandInForm.Shape, true) => new('1', secret.Length),
            (StandInForm.Shape, false) => string.Concat(secret.Select(ShapeOf)),
            (_, true) => (10_000_000 + number).ToString(CultureInfo.InvariantCulture),
            _ => string.Create(CultureInfo.InvariantCulture, $"stand-in-{number}"),
        };
    }

    private static char ShapeOf(char character) =>
        character switch
        {
            _ when char.IsDigit(character) => '1',
            _ when char.IsUpper(character) => 'A',
            '-' or '_' or '.' or '+' or '@' or ':' or '/' or ' ' => character,
            _ => 'a',
        };
}
