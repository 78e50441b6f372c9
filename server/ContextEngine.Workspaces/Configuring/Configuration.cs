using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>What is wrong with a configuration, and what to do. The message names the field.</summary>
internal sealed record ConfigurationProblem(TextSpan Span, string Message, string? Help);

/// <summary>One <c>context-engine.json</c>. One that has problems still holds all that could be read.</summary>
internal sealed class Configuration(string path, SourceText text)
{
    public const string FileName = "context-engine.json";

    public const string ProblemCode = "invalid-configuration";

    public string Path { get; } = path;

    /// <summary>Where its relative paths start.</summary>
    public string Folder { get; } = System.IO.Path.GetDirectoryName(path)!;

    public SourceText Text { get; } = text;

    public IReadOnlyList<ConfigurationProblem> Problems { get; set; } = [];

    /// <summary>The problems as an editor shows them.</summary>
    public Diagnostic[] Diagnostics =>
        field ??= [
            .. Problems.Select(problem => new Diagnostic(
                ProblemCode,
                Severity.Error,
                new(Path, problem.Span, Text.PositionOf(problem.Span.Start), Text.PositionOf(problem.Span.End)),
                problem.Message,
                problem.Help ?? ""
            )),
        ];

    /// <summary>The canonical folders and files that it lists, or null where it has no list.</summary>
    public HashSet<string>? Manifests { get; set; }

    /// <summary>The folders that it lists, and those of the files that it lists.</summary>
    public HashSet<string> ListedFolders { get; } = new(CanonicalPath.Comparer);

    public IReadOnlyDictionary<string, ClientKind>? Stores { get; set; }

    public AnalysisOptions AnalysisOptions { get; set; } = AnalysisOptions.Default;

    public IReadOnlyList<Profile> Profiles { get; set; } = [];

    /// <summary>The one that <c>defaultProfile</c> names, or a lone one.</summary>
    public Profile? DefaultProfile { get; set; }

    /// <summary>Those of all profiles.</summary>
    public IEnumerable<string> ConnectionNames =>
        Profiles.SelectMany(profile => profile.Item["connections"]?.Children ?? []).Select(item => item.Name).OfType<string>();

    public static bool IsOne(string path) => System.IO.Path.GetFileName(path.AsSpan()) is FileName && CanonicalPath.IsOnDisk(path);

    /// <summary>Null where it has no list.</summary>
    public bool? Lists(string folder, string file) => Manifests is null ? null : Manifests.Contains(folder) || Manifests.Contains(file);

    public bool SaysTheSameAs(Configuration other) =>
        Text.Content == other.Text.Content && Problems.SequenceEqual(other.Problems) && ListedFolders.SetEquals(other.ListedFolders);
}
