using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Manifests.Model;

/// <summary>Why a <c>${</c> starts no placeholder.</summary>
internal enum PlaceholderFault : byte
{
    None,
    Unclosed,
    Empty,
    EmptyName,
    WhiteSpace,
    BadCharacter,
}

/// <summary>What a path without a dot was found to mean. Where both fit, it is the sibling.</summary>
internal enum ShortMeaning : byte
{
    NotShort,
    Nothing,
    Sibling,
    Child,
    Both,
}

/// <summary>One <c>${path}</c>. Under a YAML anchor, each place of use has its own, and they share a span.</summary>
internal sealed class Placeholder(
    YamlScalar scalar,
    int start,
    int end,
    string written,
    PlaceholderFault fault,
    Key writtenOn,
    Property? property
)
{
    /// <summary>Its place in <see cref="Manifest.Placeholders"/>.</summary>
    public int Index { get; init; }

    public YamlScalar Scalar { get; } = scalar;

    /// <summary>Where the <c>$</c> is in the scalar's value, which is not where it is in the file.</summary>
    public int Start { get; } = start;

    public int End { get; } = end;

    /// <summary>In the file, from the <c>$</c> through the closing bracket.</summary>
    public TextSpan Span => Scalar.SourceSpan(Start, End);

    /// <summary>What stands between the brackets.</summary>
    public string Written { get; } = written;

    public PlaceholderFault Fault { get; } = fault;

    public bool IsMalformed => Fault != PlaceholderFault.None;

    /// <summary>Whether it is spelled with angle brackets.</summary>
    public bool IsAngled => Scalar.Value[Start + 1] == '<';

    public Key WrittenOn { get; } = writtenOn;

    /// <summary>The property that holds it, or null in a default that is written on the key itself.</summary>
    public Property? Property { get; } = property;

    /// <summary>Whether its value is spelled out as text. If not, it is a whole value and keeps its type.</summary>
    public bool IsInTemplate { get; set; }

    public bool IsShort { get; init; }

    public ShortMeaning Meaning =>
        !IsShort ? ShortMeaning.NotShort
        : ShortTarget is null ? ShortMeaning.Nothing
        : ShortTarget.Parent == WrittenOn ? ShortMeaning.Child
        : WrittenOn.Child(Written) is null ? ShortMeaning.Sibling
        : ShortMeaning.Both;

    /// <summary>The key that a short path means. <see cref="ManifestSet.Resolve"/> finds it for any path.</summary>
    public Key? ShortTarget => IsShort ? field ??= FindShortTarget() : null;

    /// <summary>For a short path, how far it leads. On a file's root, one that means no child is left to name another file.</summary>
    public Lookup? ShortLookup =>
        ShortTarget is not null ? new(LookupOutcome.Found, ShortTarget)
        : IsShort && WrittenOn.Parent is { } parent ? new(LookupOutcome.UnknownKey, parent)
        : null;

    /// <summary>The absolute path. A short path that means nothing is left as it is written.</summary>
    public string Path => ShortTarget?.Path ?? Written;

    /// <summary>Where each name of <see cref="Written"/> is in the file.</summary>
    public TextSpan[] SegmentSpans() => DottedName.SegmentSpans(Scalar, Start + 2, Written);

    public override string ToString() => Scalar.Value[Start..End];

    // A key is no sibling of itself, but where nothing else fits, a cycle is the more telling mistake.
    private Key? FindShortTarget() =>
        WrittenOn.Parent?.Child(Written) is var sibling && sibling is not null && sibling != WrittenOn
            ? sibling
            : WrittenOn.Child(Written) ?? sibling;
}
