using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Syntax;

/// <summary>The mistakes that make a whole file unusable at run time. Each is a diagnostic code.</summary>
internal enum SyntaxProblemKind
{
    YamlSyntax,
    DuplicateKey,
    InvalidStructure,
    LimitExceeded,
}

/// <summary>A replacement of one span.</summary>
internal readonly record struct TextEdit(TextSpan Span, string NewText);

/// <summary>The edit that mends a problem, where there is an obvious one.</summary>
internal sealed record SyntaxRepair(string Title, TextEdit Edit);

/// <summary>What is wrong with a file's text, and what to do.</summary>
internal sealed record SyntaxProblem(SyntaxProblemKind Kind, TextSpan Span, string Message, string Help)
{
    /// <summary>For a duplicate key, the first one.</summary>
    public TextSpan? Related { get; init; }

    public SyntaxRepair? Repair { get; init; }

    /// <summary>Whether it is of a kind that a mistake just above it often brings about.</summary>
    public bool MayBeKnockOn { get; init; }

    public SyntaxProblem Shift(int by) =>
        this with
        {
            Span = Span.Shift(by),
            Related = Related?.Shift(by),
            Repair = Repair is null ? null : Repair with { Edit = Repair.Edit with { Span = Repair.Edit.Span.Shift(by) } },
        };
}
