using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class LimitExceededRule() : SyntaxRule(SyntaxErrorKind.LimitExceeded)
{
    public override string Code => "limit-exceeded";

    public override string Summary => "The file is too large, or nested too deeply.";

    public override string Explanation =>
        """
            A manifest is limited to 16 MiB, 64 levels of nesting, and 1,000,000 nodes after its YAML aliases are expanded. Its expanded
            aliases, inherited blocks, paths and placeholders may total 128 MiB. The engine rejects a larger file with `ParseError`.
            Split the file, or move large data to a JSON file and load it with the `File` client.
            """;

    public override string WrongExample => $"grid: {new string('[', 64)}{new string(']', 64)}";

    public override string RightExample =>
        """
            grid:
              _load: { client: File, key: grid.json }
            """;
}
