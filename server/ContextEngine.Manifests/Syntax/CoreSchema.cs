namespace ContextEngine.Manifests.Syntax;

/// <summary>The YAML 1.2 core schema: <c>no</c>, <c>on</c> and <c>1_000</c> are text.</summary>
internal static class CoreSchema
{
    public const string TagPrefix = "tag:yaml.org,2002:";

    /// <summary>The kind of a scalar that has neither quotes nor a tag.</summary>
    public static ScalarKind KindOf(string value) =>
        value switch
        {
            "" or "~" or "null" or "Null" or "NULL" => ScalarKind.Null,
            "true" or "True" or "TRUE" or "false" or "False" or "FALSE" => ScalarKind.Boolean,
            [(>= '0' and <= '9') or '-' or '+' or '.', ..] => KindOfNumber(value),
            _ => ScalarKind.Text,
        };

    /// <summary>The kind of a tagged scalar, or null if the tag is unknown or does not match the value.</summary>
    public static ScalarKind? KindOf(string value, string tag) =>
        (tag, KindOf(value)) switch
        {
            ("!" or TagPrefix + "str" or TagPrefix + "timestamp" or TagPrefix + "binary" or TagPrefix + "merge", _) => ScalarKind.Text,
            (TagPrefix + "null" or TagPrefix + "map" or TagPrefix + "seq", ScalarKind.Null) => ScalarKind.Null,
            (TagPrefix + "bool", ScalarKind.Boolean) => ScalarKind.Boolean,
            (TagPrefix + "int", ScalarKind.Integer) => ScalarKind.Integer,
            (TagPrefix + "float", ScalarKind.Float) => ScalarKind.Float,
            (TagPrefix + "float", ScalarKind.Integer) when value is not ['0', 'x' or 'o', ..] => ScalarKind.Float,
            _ => null,
        };

    private static ScalarKind KindOfNumber(ReadOnlySpan<char> text)
    {
        if (text is ['0', 'x', _, ..])
            return text[2..].TrimStart("0123456789abcdefABCDEF").IsEmpty ? ScalarKind.Integer : ScalarKind.Text;
        if (text is ['0', 'o', _, ..])
            return text[2..].TrimStart("01234567").IsEmpty ? ScalarKind.Integer : ScalarKind.Text;
        if (text is ".nan" or ".NaN" or ".NAN")
            return ScalarKind.Float;
        Skip(ref text, "+-");
        if (text is ".inf" or ".Inf" or ".INF")
            return ScalarKind.Float;

        var hasDigits = SkipDigits(ref text);
        if (hasDigits && text.IsEmpty)
            return ScalarKind.Integer;
        if (Skip(ref text, "."))
            hasDigits |= SkipDigits(ref text);
        if (Skip(ref text, "eE"))
        {
            Skip(ref text, "+-");
            hasDigits &= SkipDigits(ref text);
        }
        return hasDigits && text.IsEmpty ? ScalarKind.Float : ScalarKind.Text;
    }

    private static bool Skip(ref ReadOnlySpan<char> text, string oneOf)
    {
        var found = !text.IsEmpty && oneOf.Contains(text[0]);
        if (found)
            text = text[1..];
        return found;
    }

    private static bool SkipDigits(ref ReadOnlySpan<char> text)
    {
        var before = text.Length;
        while (text is [>= '0' and <= '9', ..])
            text = text[1..];
        return text.Length < before;
    }
}
