using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class YamlSyntaxRule() : SyntaxRule(SyntaxErrorKind.YamlSyntax)
{
    public override string Code => "yaml-syntax";

    public override string Summary => "The file is not valid YAML, or has an invalid text encoding.";

    public override string Explanation =>
        """
            No key of the file can be evaluated: every `get` fails with `ParseError`. The message names common causes, such as a tab in the
            indentation, a missing space after a colon, an unclosed quote or merge conflict markers. A manifest must be UTF-8, or UTF-16
            with a byte-order mark.
            """;

    public override string WrongExample =>
        """
            id: 7
            owner:
              _load: { client: State, key: ${id} }
            """;

    public override string RightExample =>
        """
            id: 7
            owner:
              _load: { client: State, key: "${id}" }
            """;
}
