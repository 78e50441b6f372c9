using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// What a rule sees of a file, and where it reports. The file is checked again only when something that the rules saw has changed.
/// So a rule calls <see cref="Read"/> before it asks more of another file than the <see cref="TargetFacts"/> of a placeholder's target.
/// The same holds between the sections of a file, for a rule that goes through <see cref="Keys"/>, <see cref="Blocks"/> or
/// <see cref="Placeholders"/> and reports on the way.
/// </summary>
internal sealed class FileCheck(SetCheck set, int file, Section[] sections)
{
    public const int MostDiagnostics = 1000;

    private readonly List<Diagnostic> _diagnostics = [];
    private readonly HashSet<TextSpan> _reportedByRule = [];
    private HashSet<int>? _readFiles = [];
    private ILookup<TextSpan, Placeholder>? _placeholdersBySpan;
    private readonly HashSet<Section> _watchful = [];
    private Section? _section;
    private Rule _rule = null!;

    public Manifest Manifest { get; } = set.Graph.Set.Manifests[file];

    public Dialect Dialect => Manifest.Dialect;

    /// <summary>The manifest's place in the set.</summary>
    public int File => file;

    /// <summary>Those that are due. The others had nothing to report, and cannot tell that anything has changed.</summary>
    public Section[] Sections => sections;

    public IEnumerable<Key> Keys => Walk(static section => section.Keys);

    public IEnumerable<Block> Blocks => Walk(static section => section.Blocks);

    public IEnumerable<Placeholder> Placeholders => Walk(static section => section.Placeholders);

    public ManifestSet Set => set.Graph.Set;

    public SetCheck Shared => set;

    public Summaries Summaries => set.Summaries;

    public AnalysisOptions Options => set.Options;

    public Damage Damage => field ??= new(Manifest);

    public BlockFaults BlockFaults => field ??= new(Manifest, Damage);

    public List<EffectLine> EffectLines => field ??= EffectComment.LinesIn(Manifest);

    public List<EffectComment> EffectComments => field ??= EffectLines.Count == 0 ? [] : EffectComment.AllIn(Manifest);

    /// <summary>The other files that were read. Null stands for all.</summary>
    public int[]? ReadFiles => _readFiles is null ? null : [.. _readFiles];

    private IgnoreComments Ignores => field ??= new(Manifest.Syntax);

    public Diagnostic[] Run()
    {
        foreach (var rule in RuleTable.All)
        {
            set.Cancellation.ThrowIfCancellationRequested();
            if (Options.Levels.TryGetValue(rule.Code, out var level) && level == Severity.Off)
                continue;
            if (rule.Needs == RuleNeeds.WholeFile && Damage.LostText)
                continue;
            _rule = rule;
            _reportedByRule.Clear();
            rule.Check(this);
        }
        return _diagnostics.Count <= 1 ? [.. _diagnostics] : Ordered();
    }

    /// <summary>Where to report on a key: its name, or for the root the first line.</summary>
    public static TextSpan SpanOf(Key key) => key.Parent is null ? key.Manifest.Text.LineSpan(0) : key.NameSpan;

    public Node NodeOf(Key key) => key.Manifest == Manifest ? new(file, key.Index) : set.Graph.NodeOf(key);

    public Node NodeOf(Block own) => new(file, set.Graph[file].NodeOf(own));

    /// <summary>The key that a placeholder of this file names.</summary>
    public Key? Resolve(Placeholder placeholder) => set.Graph.KeyAt(set.Graph.Follow(file, placeholder));

    /// <summary>Whether the placeholder's text is under a YAML anchor that has another place of use.</summary>
    public bool IsUsedTwice(Placeholder placeholder) =>
        (_placeholdersBySpan ??= Manifest.Placeholders.ToLookup(each => each.Span))[placeholder.Span].Skip(1).Any();

    /// <summary>Notes that the result depends on that file: on its text, and on the facts of the keys that it names.</summary>
    public void Read(Manifest manifest)
    {
        KeepWatch();
        if (manifest != Manifest)
            _readFiles?.Add(set.Graph.FileOf(manifest));
    }

    /// <summary>Notes that an edit to any file may change the result.</summary>
    public void ReadAll()
    {
        KeepWatch();
        _readFiles = null;
    }

    /// <summary>Whether, in that section, no rule came near reporting or read more than facts.</summary>
    public bool WasQuiet(Section section) => !_watchful.Contains(section);

    /// <summary>What any key of the set needs directly. Its file is read.</summary>
    public IEnumerable<Dependency> DependenciesOf(Key key)
    {
        set.Cancellation.ThrowIfCancellationRequested();
        Read(key.Manifest);
        return set.Graph.DependenciesOf(key);
    }

    /// <summary>A place in any file of the set, which is read.</summary>
    public RelatedPlace Related(Manifest manifest, TextSpan span, string message)
    {
        Read(manifest);
        return new(Place.In(manifest, span), message);
    }

    public RelatedPlace Related(Key key, string message) => Related(key.Manifest, SpanOf(key), message);

    /// <summary>Whether a report there would be shown. A rule asks first where its message is costly.</summary>
    public bool Admits(TextSpan span)
    {
        KeepWatch();
        return _reportedByRule.Count < MostDiagnostics
            && !_reportedByRule.Contains(span)
            && (_rule.Needs == RuleNeeds.Nothing || !Damage.Hides(span))
            && !Ignores.Silences(_rule.Code, span.Start);
    }

    /// <summary>A value of several lines has no room for a comment, so one for its first line counts too.</summary>
    public bool Admits(Placeholder placeholder) => Admits(placeholder.Span) && !Ignores.Silences(_rule.Code, placeholder.Scalar.Span.Start);

    /// <summary>Reports, once for each span: what an anchor holds is met at each place of use.</summary>
    public void Report(TextSpan span, Finding finding)
    {
        if (!Admits(span))
            return;
        _reportedByRule.Add(span);
        var level = Options.Levels.TryGetValue(_rule.Code, out var configured) ? configured : finding.Severity ?? _rule.Level;
        _diagnostics.Add(
            new(_rule.Code, level, Place.In(Manifest, span), finding.Message, finding.Help)
            {
                Related = finding.Related,
                Remedies = finding.Remedies,
                Tags = finding.Tags,
            }
        );
    }

    public void Report(Placeholder placeholder, Finding finding)
    {
        if (Admits(placeholder))
            Report(placeholder.Span, finding);
    }

    private IEnumerable<T> Walk<T>(Func<Section, T[]> itemsOf)
    {
        var outer = _section;
        try
        {
            foreach (var section in sections)
            {
                _section = section;
                foreach (var item in itemsOf(section))
                    yield return item;
            }
        }
        finally
        {
            _section = outer;
        }
    }

    private void KeepWatch()
    {
        if (_section is not null)
            _watchful.Add(_section);
    }

    private Diagnostic[] Ordered()
    {
        var inTextOrder = _diagnostics.OrderBy(diagnostic => diagnostic.Span.Start);
        return _diagnostics.Count <= MostDiagnostics
            ? [.. inTextOrder]
            : [.. inTextOrder.OrderBy(diagnostic => -(int)diagnostic.Severity).Take(MostDiagnostics)];
    }
}
