using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The parts of a file that a syntax error may have caused to be misread. Other diagnostics there would be follow-on errors.</summary>
internal sealed class ParseErrorRegions
{
    private readonly int[] _sectionStarts = [];
    private readonly HashSet<int> _sectionsWithErrors = [];
    private readonly HashSet<int> _duplicateNames = [];
    private readonly bool _coversWholeFile;

    public ParseErrorRegions(Manifest manifest)
    {
        foreach (var error in manifest.Syntax.Errors)
        {
            if (error is { Kind: SyntaxErrorKind.DuplicateKey, Related: { } first })
                _duplicateNames.UnionWith([first.Start, error.Span.Start]);
            else
                HasUnparsedText = true;
            _coversWholeFile |= error.Kind == SyntaxErrorKind.LimitExceeded;
        }
        if (!HasUnparsedText)
            return;
        _coversWholeFile |= manifest.Text.Content.AsSpan().ContainsAny('\uFFFD', '\0');
        _sectionStarts = Array.ConvertAll(manifest.Syntax.Root.Entries, entry => entry.Key.Span.Start);
        Array.Sort(_sectionStarts);
        foreach (var error in manifest.Syntax.Errors)
        {
            var lineStart = manifest.Text.LineSpan(manifest.Text.LineOf(error.Span.Start)).Start;
            _sectionsWithErrors.UnionWith([SectionOf(lineStart), SectionOf(error.Span.Start), SectionOf(error.Span.End)]);
        }
    }

    /// <summary>Whether some text could not be parsed, so that a key or block that seems to be missing may in fact be there.</summary>
    public bool HasUnparsedText { get; }

    /// <summary>Whether the span is in a section that has a syntax error.</summary>
    public bool Contains(TextSpan span) => _coversWholeFile || (HasUnparsedText && _sectionsWithErrors.Contains(SectionOf(span.Start)));

    /// <summary>Whether the key may have more blocks or children than were parsed, because of unparsed text or a duplicate key at or above it.</summary>
    public bool MayBeIncomplete(Key key)
    {
        for (var at = key; _duplicateNames.Count > 0 && at is not null; at = at.Parent)
        {
            if (at.Parent is not null && _duplicateNames.Contains(at.NameSpan.Start))
                return true;
            if (Array.Exists(at.OwnBlocks, block => _duplicateNames.Contains(block.NameSpan.Start)))
                return true;
        }
        return HasUnparsedText;
    }

    private int SectionOf(int offset) => Array.BinarySearch(_sectionStarts, offset) is var found && found < 0 ? ~found - 1 : found;
}
