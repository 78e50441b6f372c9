using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidStructureRule() : SyntaxRule(SyntaxErrorKind.InvalidStructure)
{
    public override string Code => "invalid-structure";

    public override string Summary => "A value that must be a mapping is not one, or the file has a second YAML document.";

    public override string Explanation =>
        """
            The root of a file, each block, `map` and `headers` must contain `name: value` pairs, and a file must be a single YAML
            document. Otherwise the engine rejects the file with `ParseError`.
            """;

    public override string WrongExample =>
        """
            home:
              _load: Env
            """;

    public override string RightExample =>
        """
            home:
              _load:
                client: Env
                map: { folder: HOME }
            """;
}
