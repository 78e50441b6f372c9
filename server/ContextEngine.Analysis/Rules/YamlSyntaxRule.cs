using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class YamlSyntaxRule() : SyntaxRule(SyntaxProblemKind.YamlSyntax)
{
    public override string Code => "yaml-syntax";

    public override string Summary => "The file is not valid YAML, or its bytes are not text.";

    public override string Explanation =>
        """
            No key of such a file can be evaluated: each `get` fails with `ParseError`. The message names the cause where it is a common
            one, such as a tab in the indentation, a missing space after a colon, an unclosed quote or the marks of a merge conflict. A
            manifest is UTF-8, or UTF-16 with a byte-order mark.
            """;

    public override string Wrong =>
        """
            id: 7
            owner:
              _load: { client: State, key: ${id} }
            """;

    public override string Right =>
        """
            id: 7
            owner:
              _load: { client: State, key: "${id}" }
            """;
}
