using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Tests.Syntax;

/// <summary>Helpers that parse text into a tree and print it for assertions.</summary>
internal static class Trees
{
    public static SyntaxTree Parse(string text) => SyntaxTree.Parse(new SourceText(text));

    public static SyntaxTree ParseValid(string text)
    {
        var tree = Parse(text);
        Assert.Empty(tree.Errors);
        return tree;
    }

    public static string At(this SyntaxTree tree, TextSpan span) => tree.Text[span].ToString();

    /// <summary>The content in flow style, with <c>~</c> for null.</summary>
    public static string Shape(this YamlNode node) =>
        node switch
        {
            YamlMapping mapping => $"{{{string.Join(", ", mapping.Entries.Select(entry => $"{entry.Name}: {entry.Value.Shape()}"))}}}",
            YamlSequence list => $"[{string.Join(", ", list.Items.Select(Shape))}]",
            _ => node.IsNull ? "~" : ((YamlScalar)node).Value,
        };

    public static IEnumerable<YamlNode> Nodes(this YamlNode node) =>
        (
            node switch
            {
                YamlMapping mapping => mapping.Entries.SelectMany(entry => entry.Value.Nodes().Prepend(entry.Key)),
                YamlSequence list => list.Items.SelectMany(Nodes),
                _ => [],
            }
        ).Prepend(node);
}
