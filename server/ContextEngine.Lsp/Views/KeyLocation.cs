using ContextEngine.Manifests.Model;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Views;

/// <summary>The location of a key's name, in the trace's format: lines and columns start at 1, and the end is exclusive.</summary>
internal sealed record KeyLocation(DocumentUri Uri, int Line, int Column, int EndLine, int EndColumn)
{
    public static KeyLocation Of(RequestContext context, Key key)
    {
        var start = key.Manifest.Text.PositionOf(key.NameSpan.Start);
        var end = key.Manifest.Text.PositionOf(key.NameSpan.End);
        return new(context.UriOf(key.Manifest.Path), start.Line + 1, start.Column + 1, end.Line + 1, end.Column + 1);
    }
}
