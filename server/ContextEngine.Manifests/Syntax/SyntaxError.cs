using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The kinds of syntax error. Each has its own diagnostic code, and makes the whole file unusable at run time.</summary>
internal enum SyntaxErrorKind
{
    YamlSyntax,
    DuplicateKey,
    InvalidStructure,
    LimitExceeded,
}

/// <summary>A replacement of one span.</summary>
internal readonly record struct TextEdit(TextSpan Span, string NewText);

/// <summary>The quick fix for a syntax error.</summary>
internal sealed record SyntaxFix(string Title, TextEdit Edit);

/// <summary>A syntax error: its position, its cause, and help on how to fix it.</summary>
internal sealed record SyntaxError(SyntaxErrorKind Kind, TextSpan Span, string Message, string Help)
{
    /// <summary>For a duplicate key, the span of the first occurrence.</summary>
    public TextSpan? Related { get; init; }

    public SyntaxFix? Fix { get; init; }

    /// <summary>Whether this kind of error is often just a consequence of another error a few lines above.</summary>
    public bool MayBeCascading { get; init; }

    public SyntaxError Shift(int by) =>
        this with
        {
            Span = Span.Shift(by),
            Related = Related?.Shift(by),
            Fix = Fix is null ? null : Fix with { Edit = Fix.Edit with { Span = Fix.Edit.Span.Shift(by) } },
        };
}
