using ContextEngine.Analysis;
using ContextEngine.Analysis.Sources;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.Code;
using ContextEngine.Workspaces.Discovery;

namespace ContextEngine.Workspaces.Configuring;

/// <summary>An error in a configuration, with help text. The message names the field.</summary>
internal sealed record ConfigurationError(TextSpan Span, string Message, string? Help);

/// <summary>A parsed <c>context-engine.json</c>. If the file has errors, this contains everything that could be read.</summary>
internal sealed class Configuration(string path, SourceText text)
{
    public const string FileName = "context-engine.json";

    public const string DiagnosticCode = "invalid-configuration";

    public string Path { get; } = path;

    /// <summary>The folder of the file, against which its relative paths are resolved.</summary>
    public string Folder { get; } = System.IO.Path.GetDirectoryName(path)!;

    public SourceText Text { get; } = text;

    public IReadOnlyList<ConfigurationError> Errors { get; set; } = [];

    /// <summary>The errors as diagnostics for an editor.</summary>
    public Diagnostic[] Diagnostics =>
        field ??= [
            .. Errors.Select(error => new Diagnostic(
                DiagnosticCode,
                Severity.Error,
                new(Path, error.Span, Text.PositionOf(error.Span.Start), Text.PositionOf(error.Span.End)),
                error.Message,
                error.Help ?? ""
            )),
        ];

    /// <summary>The canonical paths of the folders and files in <c>manifests</c>, or null if that field is absent.</summary>
    public HashSet<string>? Manifests { get; set; }

    /// <summary>The folders in <c>manifests</c>, and the parent folders of the files in it.</summary>
    public HashSet<string> ListedFolders { get; } = new(CanonicalPath.Comparer);

    /// <summary>The application code, or null if <c>code</c> is absent.</summary>
    public CodeSettings? Code { get; set; }

    public IReadOnlyDictionary<string, ClientKind>? Stores { get; set; }

    public AnalysisOptions AnalysisOptions { get; set; } = AnalysisOptions.Default;

    public IReadOnlyList<Profile> Profiles { get; set; } = [];

    /// <summary>The profile that <c>defaultProfile</c> names, or the only profile.</summary>
    public Profile? DefaultProfile { get; set; }

    public SourceSettings SourceSettings { get; set; } = SourceSettings.None;

    /// <summary>The connection names of all profiles.</summary>
    public IEnumerable<string> ConnectionNames =>
        Profiles.SelectMany(profile => profile.Item["connections"]?.Children ?? []).Select(item => item.Name).OfType<string>();

    public static bool IsConfigurationFile(string path) =>
        System.IO.Path.GetFileName(path.AsSpan()) is FileName && CanonicalPath.IsOnDisk(path);

    /// <summary>Whether <c>manifests</c> lists the file, or its folder unless it is an API document. Null if that field is absent.</summary>
    public bool? Lists(string folder, string file) =>
        Manifests is null ? null : (Manifests.Contains(folder) && !IsApiDocument(file)) || Manifests.Contains(file);

    /// <summary>The sources under the first of the selected profiles that exists, or else under the default profile.</summary>
    public SetSources SourcesWith(SourceFiles files, string? selected = null, string? fallback = null)
    {
        return new(Folder, files, SourceSettings, Named(selected) ?? Named(fallback) ?? Named(DefaultProfile?.Name));

        ProfileSettings? Named(string? name) => Array.Find(SourceSettings.Profiles, profile => profile.Name == name);
    }

    public bool IsEquivalentTo(Configuration other) =>
        Text.Content == other.Text.Content && Errors.SequenceEqual(other.Errors) && ListedFolders.SetEquals(other.ListedFolders);

    private bool IsApiDocument(string file) =>
        Array.Exists(SourceSettings.Apis, api => CanonicalPath.Same(System.IO.Path.GetFullPath(api.Document.Name, Folder), file));
}
