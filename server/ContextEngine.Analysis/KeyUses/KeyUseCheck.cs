using System.Text.RegularExpressions;
using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Rules;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.KeyUses;

/// <summary>Reports <c>unknown-key</c> and <c>deprecated-key</c> for the key uses of a file that is not a manifest.</summary>
internal sealed partial class KeyUseCheck(LinkedFile linked)
{
    private const int MaxDiagnostics = 1000;

    private readonly Suggestions _suggestions = new();

    public static Diagnostic[] Of(LinkedFile linked)
    {
        var check = new KeyUseCheck(linked);
        return [.. linked.File.Uses.Select(check.Check).OfType<Diagnostic>().Take(MaxDiagnostics)];
    }

    private Diagnostic? Check(KeyUse use)
    {
        if (use.IsUnfinished || use.Path.Length == 0)
            return null;
        var (set, lookup) = linked.Find(use);
        if (lookup.Key is { } key)
            return key.Deprecated is null
                ? null
                : Report("deprecated-key", Severity.Warning, use, DeprecatedKeyRule.Describe(key, linked.Options.Today));

        // The manifest has its own diagnostic in these cases, and the key may well be in it.
        if (lookup.Outcome == LookupOutcome.AmbiguousFile || lookup.Reached?.Manifest.HasSyntaxErrors == true)
            return null;
        var report = lookup.Reached is { Path.Length: > 0 } reached ? UnknownChild(use, reached) : UnknownFirstSegment(use, set);
        return report is null ? null : Report("unknown-key", Severity.Error, use, report);
    }

    private RuleReport UnknownChild(KeyUse use, Key reached)
    {
        var rest = use.Path[(reached.Path.Length + 1)..];
        var name = rest.Split('.', 2)[0];
        var owner = UnknownKeyRule.NameOf(reached);
        var suggestion = _suggestions.Nearest(reached.Children, name) is { } nearest
            ? $"{reached.Path}.{nearest}{rest[name.Length..]}"
            : _suggestions.SameNameNear(reached, use.Path, except: reached)?.Path;
        var help = UnknownKeyRule.HelpUnder(reached);
        var cause = name.Length == 0 ? "The path has an empty segment" : $"{owner} has no key {MessageText.Code(name)}";
        return Unknown(use, cause, suggestion, help);
    }

    /// <summary>Nothing ties such a string to the manifests, so it is reported only if the call or a near miss suggests that it is a key.</summary>
    private RuleReport? UnknownFirstSegment(KeyUse use, ManifestSet set)
    {
        var names = use.Path.Split('.');
        var isLikely = linked.IsLikely(use);
        // Where a single name can only be a whole file, `state.get("users")` is no typo of `user.yml`.
        var mayBeKey = names.Length > 1 || use.Evidence == UseEvidence.Certain || (isLikely && !set.Dialect.KeysStartWithFileName);
        var suggestion = mayBeKey ? CorrectFirstSegment(use.Path, names[0]) : null;
        var isPath = names.Length > 1 && Array.TrueForAll(names, name => DottedName.IsName(name) && !name.AsSpan().ContainsAny('/', ':'));
        if (!(use.Evidence == UseEvidence.Certain || suggestion is not null || (isLikely && isPath)) || linked.IsOtherYamlFile(names[0]))
            return null;
        return set.Dialect.KeysStartWithFileName
            ? Unknown(
                use,
                $"There is no manifest {MessageText.Code($"{names[0]}.yml")}",
                suggestion ?? WithFileName(set, use.Path),
                $"Start the path with {MessageText.List(set.Manifests.Select(manifest => manifest.Name), "or")}."
            )
            : Unknown(
                use,
                $"{MessageText.Code(set.Manifests[0].FileName)} has no key {MessageText.Code(names[0])}",
                suggestion,
                "Declare it."
            );
    }

    private string? CorrectFirstSegment(string path, string first)
    {
        foreach (var set in linked.Sets)
        {
            if (_suggestions.Nearest(set.OutermostKeys, first) is { } nearest && set.Find(nearest + path[first.Length..]).Key is { } key)
                return key.Path;
        }
        return null;
    }

    private string? WithFileName(ManifestSet set, string path) =>
        _suggestions
            .WithinBudget(set.Manifests)
            .Select(file => set.Find($"{file.Name}.{path}").Key?.Path)
            .FirstOrDefault(found => found is not null);

    private RuleReport Unknown(KeyUse use, string cause, string? suggestion, string help) =>
        new(
            $"{cause}, so {MessageText.Code(use.Path)} fails at run time.",
            suggestion is null ? help : $"Did you mean {MessageText.Code(suggestion)}?"
        )
        {
            Fixes =
            [
                .. Suggestions.ReplaceFix(use.Span, suggestion is not null && linked.File.CanContain(suggestion) ? suggestion : null),
                new QuickFix.CreateKey(use.Path),
            ],
        };

    private Diagnostic? Report(string code, Severity level, KeyUse use, RuleReport report)
    {
        var severity = linked.Options.Levels.TryGetValue(code, out var configured) ? configured : report.Severity ?? level;
        return severity == Severity.Off || IsIgnored(code, use)
            ? null
            : new(code, severity, linked.File.LocationOf(use.Span), report.Message, report.Help)
            {
                Tags = report.Tags,
                Fixes = report.Fixes,
            };
    }

    /// <summary>Whether an ignore comment names the code, on the use's line or alone on the line above.</summary>
    private bool IsIgnored(string code, KeyUse use)
    {
        var text = linked.File.Text;
        var line = text.LineOf(use.Start);
        var above = line > 0 ? text[text.LineSpan(line - 1)].TrimStart() : [];
        return Names(text[new(use.Span.End, text.LineSpan(line).End)]) || (above is ['/' or '#', ..] && Names(above));

        bool Names(ReadOnlySpan<char> comment) =>
            comment.Contains("context-engine:", StringComparison.Ordinal)
            && IgnoreComment().Match(comment.ToString()).Groups[1].Value.Split([',', ' ', '\t']).Contains(code);
    }

    [GeneratedRegex(@"context-engine:\s*ignore\s*\[([^\]]*)\]")]
    private static partial Regex IgnoreComment();
}
