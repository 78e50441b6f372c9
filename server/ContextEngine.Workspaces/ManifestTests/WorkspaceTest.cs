using ContextEngine.Analysis;
using ContextEngine.Analysis.KeyUses;
using ContextEngine.Manifests.Model;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>A test file, and the configuration whose folder contains it.</summary>
internal sealed record WorkspaceTest(TestSource Source, Configuration Configuration)
{
    public string Path => Source.Path;

    public TestFile File => Source.File;

    /// <summary>The set under test, or null if the file does not say which.</summary>
    public WorkspaceSet? SetIn(Snapshot snapshot)
    {
        var sets = KeyUseIndex.SetsOf(snapshot, Configuration);
        if (File.Manifests?.Value is not { } written)
        {
            var beside = sets.Length == 1 ? sets : Array.FindAll(sets, set => set.Folder == FolderTree.FolderOf(Path));
            return beside is [var only] ? only : null;
        }
        if (CanonicalPath.OfWritten(Configuration.Folder, written) is not { } path)
            return null;
        return Array.Find(sets, set => CanonicalPath.Same(set.Path, path) || set.ManifestAt(path) is not null);
    }

    /// <summary>How <c>manifests</c> names a set.</summary>
    public string NameOf(WorkspaceSet set) => CanonicalPath.Relative(Configuration.Folder, set.Path);

    /// <summary>The errors that keep the whole file from running.</summary>
    public IReadOnlyList<Diagnostic> ErrorsIn(Snapshot snapshot)
    {
        if (File.Errors.Count > 0 || File.Tests.Count == 0)
            return File.Errors;
        return (SetError(snapshot) ?? ProfileError()) is { } error ? [error] : [];
    }

    public IEnumerable<Diagnostic> DiagnosticsIn(Snapshot snapshot) =>
        Configuration.Errors.Count > 0
            ? File.Errors
            : ErrorsIn(snapshot).Concat(LinkedIn(snapshot) is { } linked ? KeyUseCheck.Of(linked) : []);

    /// <summary>The file's key uses, for hover, completion, references and rename.</summary>
    public LinkedFile? LinkedIn(Snapshot snapshot) =>
        File.Uses.Length > 0 && SetIn(snapshot) is { } set
            ? new(
                new(Path, File.Syntax.Text, File.Uses) { Objects = File.Objects, ReservedCharacters = "\"'\\,:[]{}# " },
                [set.Manifests],
                set.AnalysisOptions
            )
            {
                IsOtherYamlFile = name => FileOfDefaults(set, name) is not null,
            }
            : null;

    /// <summary>A YAML file beside the manifests that is not known to be one, because it has only defaults. The engine would read it.</summary>
    public static string? FileOfDefaults(WorkspaceSet set, string name) =>
        set.Manifests.Dialect.KeysStartWithFileName && set.Manifests.Find(name).Outcome == LookupOutcome.UnknownFile
            ? FolderListing.Of(set.Folder).YamlFiles.Find(path => Manifest.NameOf(System.IO.Path.GetFileName(path)) == name)
            : null;

    private Diagnostic? SetError(Snapshot snapshot)
    {
        if (SetIn(snapshot) is not null)
            return null;
        string[] names = [.. KeyUseIndex.SetsOf(snapshot, Configuration).Select(NameOf)];
        var span = File.Manifests?.Span ?? File.Tests[0].NameSpan;
        if (names.Length == 0)
            return File.ErrorAt(
                span,
                "There are no manifests to test.",
                $"List their folder under `manifests` in {Configuration.FileName}."
            );
        return File.Manifests is { Value: var written }
            ? File.ErrorAt(span, $"There is no manifest set at `{written}`.", FieldChecker.Suggest(written, names))
            : File.ErrorAt(
                span,
                $"There are {names.Length} manifest sets, and the file does not say which it tests.",
                $"Add `manifests:` at its top, with one of: {string.Join(", ", names)}."
            );
    }

    private Diagnostic? ProfileError()
    {
        string[] names = [.. Configuration.Profiles.Select(profile => profile.Name)];
        if (File.Profile is { } named && !names.Contains(named.Value))
        {
            var help = names.Length == 0 ? $"Add it to `profiles` in {Configuration.FileName}." : FieldChecker.Suggest(named.Value, names);
            return File.ErrorAt(named.Span, $"There is no profile `{named.Value}`.", help);
        }
        return File.Profile is null && names.Length > 0 && Configuration.DefaultProfile is null
            ? File.ErrorAt(
                File.Tests[0].NameSpan,
                $"{Configuration.FileName} has several profiles, and none is chosen.",
                $"Add `profile:` at the top of this file, with one of: {string.Join(", ", names)}."
            )
            : null;
    }
}
