using System.Collections.Immutable;
using ContextEngine.Editor.SemanticTokens;
using OmniSharp.Extensions.LanguageServer.Protocol;
using OmniSharp.Extensions.LanguageServer.Protocol.Models;

namespace ContextEngine.Lsp.Features;

internal static class SemanticTokensHandler
{
    public static void Register(Routes routes)
    {
        routes.Declare(capabilities =>
            capabilities.SemanticTokensProvider = new()
            {
                Legend = new()
                {
                    TokenTypes = new(Enum.GetValues<TokenKind>().Select(TypeOf)),
                    TokenModifiers = new(SemanticTokenModifier.Deprecated),
                },
                Full = true,
                Range = true,
            }
        );
        routes.Request<SemanticTokensParams, SemanticTokens?>(TextDocumentNames.SemanticTokensFull, (context, request) =>
            Answer(context, request.TextDocument.Uri, null)
        );
        routes.Request<SemanticTokensRangeParams, SemanticTokens?>(TextDocumentNames.SemanticTokensRange, (context, request) =>
            Answer(context, request.TextDocument.Uri, request.Range)
        );
    }

    /// <summary>Maps a token kind to a standard LSP token type, so that every theme colours it.</summary>
    private static SemanticTokenType TypeOf(TokenKind kind) =>
        kind switch
        {
            TokenKind.Block => SemanticTokenType.Keyword,
            TokenKind.Client => SemanticTokenType.Class,
            TokenKind.Type => SemanticTokenType.Type,
            TokenKind.Punctuation => SemanticTokenType.Macro,
            TokenKind.File => SemanticTokenType.Namespace,
            _ => SemanticTokenType.Variable,
        };

    private static SemanticTokens? Answer(RequestContext context, DocumentUri uri, Range? range)
    {
        if (context.FileAt(uri) is not var (manifest, set))
            return null;
        var text = manifest.Text;
        var tokens = TokenClassifier.In(set.Manifests, manifest, range is null ? new(0, text.Length) : text.SpanOf(range));
        var data = ImmutableArray.CreateBuilder<int>(tokens.Count * 5);
        var lastLine = 0;
        var lastColumn = 0;
        foreach (var token in tokens)
        {
            var (line, column) = text.PositionOf(token.Span.Start);
            data.AddRange(
                line - lastLine,
                line == lastLine ? column - lastColumn : column,
                token.Span.Length,
                (int)token.Kind,
                token.IsDeprecated ? 1 : 0
            );
            lastLine = line;
            lastColumn = column;
        }
        return new() { Data = data.MoveToImmutable() };
    }
}
