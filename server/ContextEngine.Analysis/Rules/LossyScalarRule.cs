using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class LossyScalarRule : Rule
{
    public override string Code => "lossy-scalar";

    public override Severity Level => Severity.Warning;

    public override string Summary => "An unquoted code or phone number is read as a number, and loses characters.";

    public override string Explanation =>
        """
            YAML reads `01234` as 1234 and `+15550100` as 15550100. Put quotes around such a value. If it is a number, remove the extra
            characters, or declare its `type` as `integer` or `float`.
            """;

    public override string WrongExample =>
        """
            zip: 01234
            """;

    public override string RightExample =>
        """
            zip: "01234"
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            if (key.Default is not null && key.Type is not ("integer" or "float"))
                Check(check, key.Default);
            if (key.OwnBlock(BlockKind.Load)?[PropertyKind.Connection] is { } connection && connection.DeclaredOn == key)
                Check(check, connection.Value);
        }
    }

    private static void Check(FileCheck check, Expression? value)
    {
        switch (value)
        {
            case ListExpression list:
                foreach (var item in list.Items)
                    Check(check, item);
                break;
            case ObjectExpression map:
                foreach (var field in map.Fields)
                    Check(check, field.Value);
                break;
            case Template { Scalar: { Style: ScalarStyle.Plain, Kind: ScalarKind.Integer or ScalarKind.Float } scalar }
                when LostPartOf(scalar) is { } lost && check.CanReport(scalar.Span):
                // The message does not quote the value, which may be a PIN.
                check.Report(
                    scalar.Span,
                    new(
                        $"This value has no quotes, so it is read as a number and loses its {lost}.",
                        $"Put it in quotes, or remove the {lost}."
                    )
                    {
                        Fixes = [new QuickFix.Replace("Quote the value", scalar.Span, SyntaxErrorHelpers.Quote(scalar.Value))],
                    }
                );
                break;
        }
    }

    private static string? LostPartOf(YamlScalar number) =>
        number.Value switch
        {
            ['0', >= '0' and <= '9', ..] or ['+' or '-', '0', >= '0' and <= '9', ..] => "leading zero",
            // A short number with a sign, such as +2, is an offset and not a phone number.
            ['+', ..] and { Length: > 7 } when number.Kind == ScalarKind.Integer => "plus sign",
            _ => null,
        };
}
