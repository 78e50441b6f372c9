using System.Text.RegularExpressions;
using ContextEngine.Analysis.Graph;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>The request inputs of the set that a new manifest joins, so that it neither repeats one nor collides with one.</summary>
internal sealed partial class ExistingInputs
{
    public static readonly ExistingInputs None = new();

    private readonly Key[] _inputs = [];
    private readonly HashSet<string?> _storeKeys = [];

    public ExistingInputs(ManifestSet set, DependencyGraph graph)
    {
        _inputs = [.. set.Keys.Where(key => key is { IsLeaf: true, IsReachable: true, Parent: not null } && graph.IsRequestInput(key))];
        _storeKeys = [.. set.Keys.Where(key => key.Record?.Client == ClientKind.InMemory).Select(key => key.Record!.StoreKey?.Text)];
    }

    private ExistingInputs() { }

    /// <summary>Whether a key of the set is already stored in memory under this name.</summary>
    public bool UsesStoreKey(string name) => _storeKeys.Contains(name);

    /// <summary>The path of the only input that is the id of the same thing, as <c>user_id</c> is for <c>userId</c> and <c>users_id</c>.</summary>
    public string? PathOfSameId(string name, string? type) =>
        SubjectOf(name) is { } subject
        && Array.FindAll(_inputs, input => SubjectOf(input.Name) == subject) is [var only]
        && (type is null || only.Type is null || only.Type == type)
            ? only.Path
            : null;

    private static string? SubjectOf(string name) =>
        IdName().Match(name) is { Success: true } match ? match.Groups[1].Value.Replace("_", "").ToLowerInvariant() : null;

    [GeneratedRegex("^(.+?)s?(?:_id|Id|ID)$")]
    private static partial Regex IdName();
}
