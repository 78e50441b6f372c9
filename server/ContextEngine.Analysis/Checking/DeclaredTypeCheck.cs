using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Checking;

/// <summary>Compares the type that a key declares with those of its load's source and of its default.</summary>
internal static class DeclaredTypeCheck
{
    public static void Check(FileCheck check, Key key, string declared)
    {
        var type = KeyValues.TypeNamed(declared);
        var span = key.State!.Find(PropertyKind.Type)!.Entry.Value.Span;
        if (SourceTypes.Of(check.Sources, key) is { } source && (source.Compatible & KeyValues.AcceptedBy(key, declared)) == 0)
        {
            var isVariable = key.CoveringLoad!.Client == ClientKind.Env;
            check.Report(
                span,
                new(
                    $"{MessageText.Code(key)} is declared as `{declared}`, but {source.Origin} "
                        + (isVariable ? "is always a string." : $"has type `{source.Name}`.")
                        + (key.Rules?.ConvertTo is null ? " A type alone converts nothing." : " That cannot be converted."),
                    isVariable
                        ? "Add `convert: true`, or declare it as `string`."
                        : $"Declare it as `{source.Name}`, or load it from another source."
                )
                {
                    Severity = isVariable ? Severity.Info : null,
                    Fixes = [.. ConvertFix(key, source), new QuickFix.Replace($"Declare {key.Name} as {source.Name}", span, source.Name)],
                }
            );
        }
        // A default that cannot be converted is `invalid-value`.
        if (
            key is { Default: { } value, Rules: null or { ConvertTo: null } }
            && !Allows(check, value, type)
            && TypeOf(check, value) is { } actual
        )
        {
            check.Report(
                value.Node.Span,
                new(
                    $"{MessageText.Code(key)} is declared as `{declared}`, but its default has type `{actual}`. A type alone converts nothing.",
                    $"Correct the default, or declare the key as `{actual}`."
                )
                {
                    Fixes = [.. DefaultFix(value, type), new QuickFix.Replace($"Declare {key.Name} as {actual}", span, actual)],
                }
            );
        }
    }

    // For a column, `convert` is offered only where drivers lose the type: JSON in a text column, or a boolean in an integer one.
    private static QuickFix[] ConvertFix(Key key, SourceType source) =>
        key.Rules?.ConvertTo is null
        && (
            key.CoveringLoad!.Client == ClientKind.Env
            || (source.Name, key.DeclaredType) is ("string", "list" or "map") or ("integer", "boolean")
        )
            ? [new QuickFix.TurnOn(key.Path, BlockKind.State, PropertyKind.Convert)]
            : [];

    private static bool Allows(FileCheck check, Expression value, ValueTypes declared) =>
        value switch
        {
            _ when value.Node.IsNull || Array.Exists(value.Placeholders, placeholder => placeholder.IsMalformed) => true,
            Template { WholePlaceholder: { } whole } => ((check.TargetOf(whole)?.CompatibleTypes ?? ValueTypes.Any) & declared) != 0,
            Template { Scalar: { Kind: ScalarKind.Float } number } when declared == ValueTypes.Integer => IsWhole(number),
            Template { Scalar.Kind: ScalarKind.Text } text when declared == ValueTypes.Datetime => KeyValues.MayBeDate(text),
            Template { Scalar.Kind: ScalarKind.Integer } when declared == ValueTypes.Float => true,
            _ => KeyValues.TypeNamed(KeyValues.TypeOf(value)!) == declared,
        };

    private static string? TypeOf(FileCheck check, Expression value) =>
        value is Template { WholePlaceholder: { } whole } ? KeyValues.TypeOf(check.TargetOf(whole)!.Value.Key) : KeyValues.TypeOf(value);

    private static bool IsWhole(YamlScalar number) =>
        double.TryParse(Scalars.JsonNumber(number), System.Globalization.CultureInfo.InvariantCulture, out var parsed)
        && double.IsInteger(parsed);

    // Adds or removes the quotes, if that gives the default the declared type.
    private static QuickFix[] DefaultFix(Expression value, ValueTypes declared)
    {
        if (value is not Template { Placeholders: [], Scalar: var scalar })
            return [];
        var text = (scalar.Style, CoreSchema.KindOf(scalar.Value), declared) switch
        {
            (ScalarStyle.Plain, _, ValueTypes.String) => $"\"{scalar.Value}\"",
            (not (ScalarStyle.SingleQuoted or ScalarStyle.DoubleQuoted), _, _) => null,
            (_, ScalarKind.Integer, ValueTypes.Integer or ValueTypes.Float) or (_, ScalarKind.Float, ValueTypes.Float) => scalar.Value,
            (_, ScalarKind.Boolean, ValueTypes.Boolean) => scalar.Value,
            _ => null,
        };
        // The title does not quote the default, which may be a secret.
        return text is null
            ? []
            : [new QuickFix.Replace(text[0] == '"' ? "Put the default in quotes" : "Remove the quotes", scalar.Span, text)];
    }
}
