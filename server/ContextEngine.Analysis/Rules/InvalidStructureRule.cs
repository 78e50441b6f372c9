using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidStructureRule() : SyntaxRule(SyntaxProblemKind.InvalidStructure)
{
    public override string Code => "invalid-structure";

    public override string Summary => "Something that must be a mapping is not one, or the file has a second document.";

    public override string Explanation =>
        """
            The root of a file, each block, `map` and `headers` hold `name: value` pairs, and a file is one YAML document. The engine
            refuses any other file with `ParseError`.
            """;

    public override string Wrong =>
        """
            home:
              _load: Env
            """;

    public override string Right =>
        """
            home:
              _load:
                client: Env
                map: { folder: HOME }
            """;
}
