using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The kinds of syntax error. Each has its own diagnostic code, and makes the whole file unusable at run time.</summary>
internal enum SyntaxProblemKind
{
    YamlSyntax,
    DuplicateKey,
    InvalidStructure,
    LimitExceeded,
}

/// <summary>A replacement of one span.</summary>
internal readonly record struct TextEdit(TextSpan Span, string NewText);

/// <summary>The quick fix for a syntax error.</summary>
internal sealed record SyntaxRepair(string Title, TextEdit Edit);

/// <summary>A syntax error: its position, its cause, and help on how to fix it.</summary>
internal sealed record SyntaxProblem(SyntaxProblemKind Kind, TextSpan Span, string Message, string Help)
{
    /// <summary>For a duplicate key, the span of the first occurrence.</summary>
    public TextSpan? Related { get; init; }

    public SyntaxRepair? Repair { get; init; }

    /// <summary>Whether this kind of error is often just a consequence of another error a few lines above.</summary>
    public bool MayBeKnockOn { get; init; }

    public SyntaxProblem Shift(int by) =>
        this with
        {
            Span = Span.Shift(by),
            Related = Related?.Shift(by),
            Repair = Repair is null ? null : Repair with { Edit = Repair.Edit with { Span = Repair.Edit.Span.Shift(by) } },
        };
}
