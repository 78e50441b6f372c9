using ContextEngine.Editor.Positions;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.SemanticTokens;

internal enum TokenKind
{
    Block,
    Client,
    Type,
    Punctuation,
    File,
    Key,
}

internal readonly record struct Token(TextSpan Span, TokenKind Kind, bool IsDeprecated = false);

/// <summary>Computes semantic tokens for what a YAML grammar cannot recognize: placeholders, blocks, clients and types.</summary>
internal static class TokenClassifier
{
    /// <summary>The tokens that intersect a range, in order. Tokens never overlap or span several lines.</summary>
    public static List<Token> In(ManifestSet set, Manifest manifest, TextSpan range)
    {
        var found = new List<Token>();
        foreach (var key in WrittenEntries.KeysIn(manifest, range))
        {
            foreach (var block in key.OwnBlocks)
                AddBlock(set, block, found);
            if (key.OwnBlocks.Length == 0)
                AddPlaceholders(set, key.Default, found);
        }

        var tokens = new List<Token>(found.Count);
        foreach (var token in found.OrderBy(token => token.Span.Start))
        {
            var span = token.Span;
            var isFree = tokens is not [.., var last] || last.Span.End <= span.Start;
            if (
                isFree
                && span.Length > 0
                && span.End > range.Start
                && span.Start < range.End
                && !manifest.Text[span].ContainsAny('\r', '\n')
            )
                tokens.Add(token);
        }
        return tokens;
    }

    private static void AddBlock(ManifestSet set, Block block, List<Token> tokens)
    {
        tokens.Add(new(block.NameSpan, TokenKind.Block));
        foreach (var property in block.OwnProperties)
        {
            var value = property.Entry.Value.Span;
            if (
                property is { Kind: PropertyKind.Client, Text: not null }
                && (block.Client != ClientKind.Unknown || set.Dialect.AllowsCustomNames)
            )
                tokens.Add(new(value, TokenKind.Client));
            else if (property is { Kind: PropertyKind.Type, Text: not null, Errors: [] })
                tokens.Add(new(value, TokenKind.Type));
            else
                AddPlaceholders(set, property.Value, tokens);
        }
    }

    private static void AddPlaceholders(ManifestSet set, Expression? value, List<Token> tokens)
    {
        foreach (var placeholder in value?.Placeholders ?? [])
        {
            if (placeholder.Error is PlaceholderError.WhiteSpace or PlaceholderError.BadCharacter)
                continue;
            var mentions = Mentions.In(set, placeholder);
            var whole = placeholder.Span;
            var segments = placeholder.SegmentSpans();
            var at = whole.Start;
            for (var i = 0; i < segments.Length; at = segments[i++].End)
            {
                var key = i < mentions.Count ? mentions[i].Key : null;
                tokens.Add(new(new(at, segments[i].Start), TokenKind.Punctuation));
                tokens.Add(new(segments[i], key is { Parent: null } ? TokenKind.File : TokenKind.Key, key?.Deprecated is not null));
            }
            tokens.Add(new(new(at, whole.End), TokenKind.Punctuation));
        }
    }
}
