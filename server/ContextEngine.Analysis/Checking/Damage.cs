using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>The parts of a file that a syntax error may have caused to be misread. Other diagnostics there would be follow-on errors.</summary>
internal sealed class Damage
{
    private readonly int[] _sectionStarts = [];
    private readonly HashSet<int> _damagedSections = [];
    private readonly HashSet<int> _repeatedNames = [];
    private readonly bool _isTotal;

    public Damage(Manifest manifest)
    {
        foreach (var problem in manifest.Syntax.Problems)
        {
            if (problem is { Kind: SyntaxProblemKind.DuplicateKey, Related: { } first })
                _repeatedNames.UnionWith([first.Start, problem.Span.Start]);
            else
                LostText = true;
            _isTotal |= problem.Kind == SyntaxProblemKind.LimitExceeded;
        }
        if (!LostText)
            return;
        _isTotal |= manifest.Text.Content.AsSpan().ContainsAny('\uFFFD', '\0');
        _sectionStarts = Array.ConvertAll(manifest.Syntax.Root.Entries, entry => entry.Key.Span.Start);
        Array.Sort(_sectionStarts);
        foreach (var problem in manifest.Syntax.Problems)
        {
            var lineStart = manifest.Text.LineSpan(manifest.Text.LineOf(problem.Span.Start)).Start;
            _damagedSections.UnionWith([SectionOf(lineStart), SectionOf(problem.Span.Start), SectionOf(problem.Span.End)]);
        }
    }

    /// <summary>Whether some text could not be parsed, so that a key or block that seems to be missing may in fact be there.</summary>
    public bool LostText { get; }

    /// <summary>Whether the span is in a section that has a syntax error.</summary>
    public bool Hides(TextSpan span) => _isTotal || (LostText && _damagedSections.Contains(SectionOf(span.Start)));

    /// <summary>Whether the key may have more blocks or children than were parsed, because of unparsed text or a duplicate key at or above it.</summary>
    public bool MayHaveLostParts(Key key)
    {
        for (var at = key; _repeatedNames.Count > 0 && at is not null; at = at.Parent)
        {
            if (at.Parent is not null && _repeatedNames.Contains(at.NameSpan.Start))
                return true;
            if (Array.Exists(at.OwnBlocks, block => _repeatedNames.Contains(block.NameSpan.Start)))
                return true;
        }
        return LostText;
    }

    private int SectionOf(int offset) => Array.BinarySearch(_sectionStarts, offset) is var found && found < 0 ? ~found - 1 : found;
}
