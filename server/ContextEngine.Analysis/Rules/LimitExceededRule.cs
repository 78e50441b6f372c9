using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class LimitExceededRule() : SyntaxRule(SyntaxProblemKind.LimitExceeded)
{
    public override string Code => "limit-exceeded";

    public override string Summary => "The file is too large, or nested too deeply.";

    public override string Explanation =>
        """
            A manifest may have 16 MiB, 64 levels, and 1,000,000 nodes once its aliases are expanded. Written out, its aliases,
            inherited blocks, paths and placeholders may come to 128 MiB. The engine refuses any other with `ParseError`.
            Split the file, or keep bulky data in a JSON file and load it with the `File` client.
            """;

    public override string Wrong => $"grid: {new string('[', 64)}{new string(']', 64)}";

    public override string Right =>
        """
            grid:
              _load: { client: File, key: grid.json }
            """;
}
