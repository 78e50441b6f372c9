using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>Why a placeholder is malformed.</summary>
internal enum PlaceholderError : byte
{
    None,
    Unclosed,
    Empty,
    EmptyName,
    WhiteSpace,
    BadCharacter,
}

/// <summary>What a short path (one without a dot) refers to. If both a sibling and a child match, the sibling is used.</summary>
internal enum ShortMeaning : byte
{
    NotShort,
    Nothing,
    Sibling,
    Child,
    Both,
}

/// <summary>How a list in <c>where</c> is sent to the database.</summary>
internal enum ListBinding : byte
{
    /// <summary>As one parameter for each element, in <c>IN (…)</c>.</summary>
    Elements,

    /// <summary>As one PostgreSQL array, in <c>ANY(…)</c> or <c>ALL(…)</c>.</summary>
    Array,
}

/// <summary>One <c>${path}</c>. Inside a YAML anchor, each use of the anchor gets its own instance, and all have the same span.</summary>
internal sealed class Placeholder(
    YamlScalar scalar,
    int start,
    int end,
    string writtenPath,
    PlaceholderError error,
    Key declaredOn,
    Property? property
)
{
    /// <summary>The placeholder's index in <see cref="Manifest.Placeholders"/>.</summary>
    public int Index { get; init; }

    public YamlScalar Scalar { get; } = scalar;

    /// <summary>The offset of the <c>$</c> in the scalar's value. For the position in the file, use <see cref="Span"/>.</summary>
    public int Start { get; } = start;

    public int End { get; } = end;

    /// <summary>The span in the file, from the <c>$</c> through the closing bracket.</summary>
    public TextSpan Span => Scalar.SourceSpan(Start, End);

    /// <summary>The text between the brackets.</summary>
    public string WrittenPath { get; } = writtenPath;

    public PlaceholderError Error { get; } = error;

    public bool IsMalformed => Error != PlaceholderError.None;

    /// <summary>Whether the placeholder is written as <c>$&lt;path&gt;</c>.</summary>
    public bool HasAngleBrackets => Scalar.Value[Start + 1] == '<';

    public Key DeclaredOn { get; } = declaredOn;

    /// <summary>The property that contains the placeholder. Null if it is in a default written directly on the key.</summary>
    public Property? Property { get; } = property;

    /// <summary>Whether the placeholder is rendered as text. If not, it is a whole value and keeps its type.</summary>
    public bool IsInTemplate { get; set; }

    /// <summary>How a list is bound here. It is null unless the placeholder is alone in the brackets of <c>IN</c> or <c>ANY</c> in a <c>where</c>.</summary>
    public ListBinding? ListBinding { get; set; }

    public bool IsShort { get; init; }

    public ShortMeaning Meaning
    {
        get
        {
            if (!IsShort)
                return ShortMeaning.NotShort;
            if (ShortTarget is null)
                return ShortMeaning.Nothing;
            if (ShortTarget.Parent == DeclaredOn)
                return ShortMeaning.Child;
            return DeclaredOn.Child(WrittenPath) is null ? ShortMeaning.Sibling : ShortMeaning.Both;
        }
    }

    /// <summary>The key that a short path refers to. <see cref="ManifestSet.Resolve"/> works for any path.</summary>
    public Key? ShortTarget => IsShort ? field ??= FindShortTarget() : null;

    /// <summary>
    /// The lookup result for a short path. Null if the path is not short, or is on the root and matches no child: it may then be the
    /// name of another file.
    /// </summary>
    public Lookup? ShortLookup
    {
        get
        {
            if (ShortTarget is not null)
                return new(LookupOutcome.Found, ShortTarget);
            return IsShort && DeclaredOn.Parent is { } parent ? new(LookupOutcome.UnknownKey, parent) : null;
        }
    }

    /// <summary>The absolute path. A short path that matches no key is returned as written.</summary>
    public string Path => ShortTarget?.Path ?? WrittenPath;

    /// <summary>The source span of each segment of <see cref="WrittenPath"/>.</summary>
    public TextSpan[] SegmentSpans() => DottedName.SegmentSpans(Scalar, Start + 2, WrittenPath);

    public override string ToString() => Scalar.Value[Start..End];

    // The key itself is the last resort, so that a self-reference is reported as a cycle and not as an unknown key.
    private Key? FindShortTarget() =>
        DeclaredOn.Parent?.Child(WrittenPath) is var sibling && sibling is not null && sibling != DeclaredOn
            ? sibling
            : DeclaredOn.Child(WrittenPath) ?? sibling;
}
