using ContextEngine.Manifests.Model;
using OmniSharp.Extensions.LanguageServer.Protocol;

namespace ContextEngine.Lsp.Views;

/// <summary>A range as a trace has it: it counts from 1, and its end is exclusive.</summary>
internal sealed record Place(DocumentUri Uri, int Line, int Column, int EndLine, int EndColumn)
{
    public static Place Of(RequestContext context, Key key)
    {
        var start = key.Manifest.Text.PositionOf(key.NameSpan.Start);
        var end = key.Manifest.Text.PositionOf(key.NameSpan.End);
        return new(context.UriOf(key.Manifest.Path), start.Line + 1, start.Column + 1, end.Line + 1, end.Column + 1);
    }
}
