using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class DuplicateKeyRule() : SyntaxRule(SyntaxErrorKind.DuplicateKey)
{
    public override string Code => "duplicate-key";

    public override string Summary => "A mapping contains the same name twice.";

    public override string Explanation =>
        """
            It is unclear which entry is meant, so the engine rejects the file with `ParseError`. Remove one, rename it, or merge the two.
            """;

    public override string WrongExample =>
        """
            mail:
              host: localhost
            mail:
              port: 25
            """;

    public override string RightExample =>
        """
            mail:
              host: localhost
              port: 25
            """;
}
