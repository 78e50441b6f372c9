using ContextEngine.Analysis.Effects;
using ContextEngine.Analysis.Rules;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Analysis.Checking;

/// <summary>
/// A rule's view of one file, and where it reports. A section is checked again only when something that the rules read has changed.
/// Rules iterate over <see cref="Keys"/>, <see cref="Blocks"/> or <see cref="Placeholders"/> and report inside the loop. They reach
/// anything outside the current section through this class, whose accessors record the dependency. Call an accessor for each item
/// that needs it: a result kept from an earlier iteration is recorded for that iteration's section only.
/// </summary>
internal sealed class FileCheck(SetCheck set, DependencyTracker tracker, int file, Section[] sections)
{
    public const int MaxDiagnostics = 1000;

    private readonly Manifest _manifest = set.Graph.Set.Manifests[file];
    private readonly List<Diagnostic> _diagnostics = [];
    private readonly HashSet<TextSpan> _reportedByRule = [];
    private ILookup<TextSpan, Placeholder>? _placeholdersBySpan;
    private Rule _rule = null!;
    private bool? _isInRustProject;

    /// <summary>The whole file. Reading it inside a loop means that the current section is checked again after every edit to the file.</summary>
    public Manifest Manifest => tracker.Track(_manifest);

    public Dialect Dialect => _manifest.Dialect;

    /// <summary>The keys of the dirty sections. The other sections have only local reports, and nothing that they depend on has changed.</summary>
    public IEnumerable<Key> Keys => Walk(static section => section.Keys);

    /// <summary>The blocks of the dirty sections.</summary>
    public IEnumerable<Block> Blocks => Walk(static section => section.Blocks);

    /// <summary>The placeholders of the dirty sections.</summary>
    public IEnumerable<Placeholder> Placeholders => Walk(static section => section.Placeholders);

    public TrackedFiles Files { get; } = new(set, tracker, file);

    public TrackedGraph Graph { get; } = new(set, tracker, file, sections);

    public AnalysisOptions Options => set.Options;

    /// <summary>The set's sources. Every file is checked again when they change, and a file that cannot be read gets its own diagnostic.</summary>
    public SetSources Sources => field ??= Options.Sources with { OnError = tracker.Track };

    /// <summary>Whether a <c>Cargo.toml</c> at or above the file names one of the Rust crates. A damaged one is for Cargo to report.</summary>
    public bool IsInRustProject => _isInRustProject ??= CargoManifest.NamesCrateAbove(Options.Sources, _manifest.Path);

    /// <summary>The file's syntax errors. They need no tracking, because results from a file that has any are not cached.</summary>
    public ParseErrorRegions ParseErrors => field ??= new(_manifest);

    public InvalidBlocks InvalidBlocks => FromWholeFile(field ??= new(_manifest, ParseErrors));

    public List<EffectLine> EffectLines => FromWholeFile(field ??= EffectComment.LinesIn(_manifest));

    public List<EffectComment> EffectComments => FromWholeFile(field ??= EffectLines.Count == 0 ? [] : EffectComment.AllIn(_manifest));

    private IgnoreComments Ignores => field ??= new(_manifest.Syntax);

    public Diagnostic[] Run()
    {
        foreach (var rule in RuleTable.All)
        {
            set.Cancellation.ThrowIfCancellationRequested();
            if (Options.Levels.TryGetValue(rule.Code, out var level) && level == Severity.Off)
                continue;
            if (rule.RequiresParsed == ParseRequirement.WholeFile && ParseErrors.HasUnparsedText)
                continue;
            _rule = rule;
            _reportedByRule.Clear();
            rule.Check(this);
            tracker.LocalReports.Replay(rule, this);
        }
        return _diagnostics.Count <= 1 ? [.. _diagnostics] : FollowOnDiagnostics.RemoveFrom(Ordered());
    }

    /// <summary>Where to report on a key: its name, or the first line for the root.</summary>
    public static TextSpan SpanOf(Key key) => key.Parent is null ? key.Manifest.Text.LineSpan(0) : key.NameSpan;

    /// <summary>
    /// The target of a placeholder in this file, or null if it names no key. Prefer this to <see cref="Resolve"/> for a test that runs on
    /// every placeholder, because it does not make the result depend on the target's whole file.
    /// </summary>
    public PlaceholderTarget? TargetOf(Placeholder placeholder) =>
        set.Graph.Follow(file, placeholder) is { Exists: true } node ? new(set, tracker, file, node) : null;

    /// <summary>The key that a placeholder in any file names. It records a dependency on that key's file.</summary>
    public Key? Resolve(Placeholder placeholder)
    {
        if (placeholder.DeclaredOn.Manifest == _manifest)
            return TargetOf(placeholder)?.Key;
        return placeholder.IsMalformed ? null : Files.Find(placeholder).Key;
    }

    /// <summary>The placeholder with the next index, if it is written in the same YAML scalar.</summary>
    public Placeholder? NextInSameScalar(Placeholder placeholder)
    {
        if (placeholder.Index + 1 == _manifest.Counts.Placeholders)
            return null;
        var next = _manifest.PlaceholderAt(placeholder.Index + 1);
        return next.Scalar == placeholder.Scalar ? next : null;
    }

    /// <summary>Whether the placeholder is under a YAML anchor that is also used elsewhere.</summary>
    public bool IsUsedTwice(Placeholder placeholder) =>
        FromWholeFile(_placeholdersBySpan ??= _manifest.Placeholders.ToLookup(each => each.Span))[placeholder.Span].Skip(1).Any();

    /// <summary>A related location in any file of the set. It records a dependency on that file.</summary>
    public RelatedLocation Related(Manifest manifest, TextSpan span, string message) =>
        new(SourceLocation.In(tracker.Track(manifest), span), message);

    public RelatedLocation Related(Key key, string message) => Related(key.Manifest, SpanOf(key), message);

    /// <summary>Whether a diagnostic at this span would be shown. Rules call it before they build an expensive message.</summary>
    public bool CanReport(TextSpan span)
    {
        tracker.MarkUncacheable();
        return _reportedByRule.Count < MaxDiagnostics
            && !_reportedByRule.Contains(span)
            && (_rule.RequiresParsed == ParseRequirement.Nothing || !ParseErrors.Contains(span))
            && !Ignores.Suppresses(_rule.Code, span.Start);
    }

    /// <summary>Also accepts an ignore comment for the value's first line, because a multi-line value cannot contain comments.</summary>
    public bool CanReport(Placeholder placeholder) =>
        CanReport(placeholder.Span) && !Ignores.Suppresses(_rule.Code, placeholder.Scalar.Span.Start);

    /// <summary>Whether another rule's code is turned off, or ignored at this span. Call <see cref="CanReport(TextSpan)"/> first.</summary>
    public bool IsSilenced(string code, TextSpan span) =>
        Options.Levels.GetValueOrDefault(code, Severity.Info) == Severity.Off || Ignores.Suppresses(code, span.Start);

    /// <summary>Reports a diagnostic, at most once for each span: a rule visits an anchor's content once for each use of the anchor.</summary>
    public void Report(TextSpan span, RuleReport report)
    {
        if (!CanReport(span))
            return;
        _reportedByRule.Add(span);
        var level = Options.Levels.TryGetValue(_rule.Code, out var configured) ? configured : report.Severity ?? _rule.Level;
        _diagnostics.Add(
            new(_rule.Code, level, SourceLocation.In(_manifest, span), report.Message, report.Help)
            {
                Related = report.Related,
                Fixes = report.Fixes,
                Tags = report.Tags,
            }
        );
    }

    public void Report(Placeholder placeholder, RuleReport report)
    {
        if (CanReport(placeholder))
            Report(placeholder.Span, report);
    }

    /// <summary>
    /// Reports a diagnostic that is cached with the current section. Use it for advice that a valid file may have on every key.
    /// The report must have no related location or quick fix, and its text must name no position.
    /// </summary>
    public void ReportLocal(TextSpan span, RuleReport report) => tracker.LocalReports.Add(tracker.CurrentSection!, _rule, span, report);

    private IEnumerable<T> Walk<T>(Func<Section, T[]> itemsOf)
    {
        var outer = tracker.CurrentSection;
        try
        {
            foreach (var section in sections)
            {
                tracker.CurrentSection = section;
                foreach (var item in itemsOf(section))
                    yield return item;
            }
        }
        finally
        {
            tracker.CurrentSection = outer;
        }
    }

    private T FromWholeFile<T>(T value)
    {
        tracker.MarkUncacheable();
        return value;
    }

    private Diagnostic[] Ordered()
    {
        var inTextOrder = _diagnostics.OrderBy(diagnostic => diagnostic.Span.Start);
        return _diagnostics.Count <= MaxDiagnostics
            ? [.. inTextOrder]
            : [.. inTextOrder.OrderBy(diagnostic => -(int)diagnostic.Severity).Take(MaxDiagnostics)];
    }
}
