using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Compile;

/// <summary>Compiles the values of one section into expressions, and collects their placeholders.</summary>
internal sealed class ExpressionCompiler(int firstIndex, bool hasShortPaths, ExpansionCounter expansion)
{
    private readonly List<Placeholder> _found = [];

    /// <param name="node">The value.</param>
    /// <param name="key">The key that declares the value.</param>
    /// <param name="property">The property that has this value, if any.</param>
    /// <param name="keepsType">Whether a placeholder that is the whole scalar keeps its value's type instead of being rendered as text.</param>
    public Expression Compile(YamlNode node, Key key, Property? property, bool keepsType)
    {
        var first = _found.Count;
        switch (node)
        {
            case YamlSequence list:
                var items = new Expression[list.Items.Length];
                for (var i = 0; i < items.Length; i++)
                    items[i] = Compile(list.Items[i], key, property, keepsType);
                return new ListExpression(list, items, FoundSince(first));
            case YamlMapping mapping:
                var fields = new ExpressionField[mapping.Entries.Length];
                for (var i = 0; i < fields.Length; i++)
                    fields[i] = new(mapping.Entries[i].Name, Compile(mapping.Entries[i].Value, key, property, keepsType));
                return new ObjectExpression(mapping, fields, FoundSince(first));
            default:
                var scalar = (YamlScalar)node;
                Scan(scalar, key, property, keepsType);
                return new Template(scalar, FoundSince(first));
        }
    }

    public Placeholder[] Finish() => [.. _found];

    private void Scan(YamlScalar scalar, Key key, Property? property, bool keepsType)
    {
        var text = scalar.Value;
        expansion.Add(text.Length, key.NameSpan);
        for (var from = 0; PlaceholderScanner.Next(text, from) is var (start, pathEnd, end, error); from = end)
        {
            expansion.Add(ExpansionCounter.PlaceholderCost, key.NameSpan);
            var written = text[(start + 2)..pathEnd];
            _found.Add(
                new(scalar, start, end, written, error, key, property)
                {
                    Index = firstIndex + _found.Count,
                    IsShort = hasShortPaths && error == PlaceholderError.None && !written.Contains('.'),
                    IsInTemplate = !keepsType || start > 0 || end < text.Length,
                }
            );
        }
    }

    private Placeholder[] FoundSince(int first) =>
        first == _found.Count ? [] : System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_found)[first..].ToArray();
}
