using ContextEngine.Analysis.Checking;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Rules;

internal sealed class UnknownInputRule : Rule
{
    public override string Code => "unknown-input";

    public override Severity Level => Severity.Warning;

    public override string Summary => "An input of a profile names no key.";

    public override string Explanation =>
        """
            The input is ignored, so the key that it was meant for has no value. The diagnostic is in `context-engine.json`. An input is
            accepted if any set that uses the configuration has its key.
            """;

    public override string WrongExample =>
        """
            # request.yml
            user_id:
              _store: { client: InMemory, key: user_id }
            # context-engine.json
            { "profiles": { "local": { "inputs": { "request.userid": 1 } } } }
            """;

    public override string RightExample => WrongExample.Replace("userid", "user_id");

    public override void Check(FileCheck check) { }

    public override void Check(ConfigurationCheck check)
    {
        if (check.Sets is not [_, ..] sets)
            return;
        Suggestions? suggestions = null;
        foreach (var profile in check.Sources.Settings.Profiles)
        {
            foreach (var input in profile.Inputs)
            {
                if (!sets.Any(set => MayExist(set, input.Name)) && !IsInUnusedFile(check.Sources, sets, input.Name))
                    Report(check, input, Suggest(sets, input.Name, suggestions ??= new()));
            }
        }
    }

    private static bool MayExist(ManifestSet set, string path) =>
        set.Find(path) is { Outcome: LookupOutcome.Found or LookupOutcome.AmbiguousFile } or { Reached.Manifest.HasSyntaxErrors: true };

    // A file with no blocks is not a manifest until something refers to it, but the engine reads it when it is asked for the key.
    private static bool IsInUnusedFile(SetSources sources, IReadOnlyList<ManifestSet> sets, string path)
    {
        var name = path.Split('.')[0];
        return sets.Any(set =>
            set.Find(path).Outcome == LookupOutcome.UnknownFile
            && sources.List(Path.GetDirectoryName(set.Manifests[0].Path) is { Length: > 0 } folder ? folder : ".") is { } entries
            && Array.Exists(entries, entry => Manifest.NameOf(entry.Name) == name)
        );
    }

    private static void Report(ConfigurationCheck check, NameAt input, string? nearest) =>
        check.Report(
            input.Location,
            new(
                $"Input {MessageText.Code(input.Name)} names no key, so it is ignored.",
                nearest is null ? "Use the full path of a key, or remove the input." : $"Did you mean {MessageText.Code(nearest)}?"
            )
            {
                Fixes = SourceNames.ReplaceFix(input.Location.Span, nearest),
            }
        );

    // It runs after every edit, so it reads only the names along the path, and the top-level names for a path that lacks its file.
    private static string? Suggest(IReadOnlyList<ManifestSet> sets, string path, Suggestions suggestions)
    {
        foreach (var set in sets)
        {
            var key = set.Dialect.KeysStartWithFileName ? null : set.Manifests[0].Root;
            foreach (var name in path.Split('.'))
            {
                var names = key switch
                {
                    null => set.Manifests.Select(manifest => manifest.Name),
                    { Parent: null } => key.Manifest.Syntax.Root.Entries.Select(entry => entry.Name),
                    _ => key.Children.Select(child => child.Name),
                };
                var nearest = SourceNames.Nearest(suggestions.WithinBudget(names), name) ?? "";
                if ((key = key is null ? set.Named(nearest)?.Root : key.Child(nearest)) is null)
                    break;
            }
            if (key is not null)
                return key.Path;
        }
        return suggestions
            .WithinBudget(sets.SelectMany(set => set.Manifests))
            .Select(manifest => manifest.Find($"{manifest.Name}.{path}").Key?.Path)
            .FirstOrDefault(found => found is not null);
    }
}
