using System.Text.RegularExpressions;
using ContextEngine.Analysis.Sources;
using ContextEngine.Editor;
using ContextEngine.Manifests.Language;

namespace ContextEngine.Generators.Scaffolding;

/// <summary>Builds a key that loads the response of an API's <c>GET</c>, preceded by a request input for each parameter of its path.</summary>
internal static partial class ApiScaffold
{
    /// <param name="urlStart">The start of the URL, as <c>apis</c> has it.</param>
    /// <param name="document">The API.</param>
    /// <param name="path">One of its paths.</param>
    /// <param name="dialect">The dialect to write.</param>
    /// <param name="existing">The inputs that the set already has.</param>
    public static ScaffoldKey Build(string urlStart, ApiDocument document, ApiPath path, Dialect dialect, ExistingInputs existing)
    {
        var key = GeneratedKeys.NameFor(Array.FindLast(path.Segments, segment => !segment.IsVariable)?.Prefix ?? "response");
        OrderedDictionary<string, ScaffoldKey> keys = [],
            fields = [];
        List<string> map = [];
        // A map reads only the first element of a list, so a list stays one value.
        foreach (var source in path.Response is { Type: not "list" } row ? row.FieldNames.Where(TableScaffold.CanBeWritten) : [])
        {
            var shape = path.Response!.Field(source)!;
            var name = GeneratedKeys.Unique(GeneratedKeys.NameFor(source), fields.ContainsKey);
            fields[name] = new(shape.Type) { Description = shape.Description };
            map.Add($"    {YamlText.Name(name)}: {YamlText.Scalar(source, inFlow: false)}");
        }
        var rest = Parameter().Replace(RestOfUrl(urlStart, document, path), match => $"${{{InputFor(match.Groups[1].Value)}}}");
        keys[key] = new(path.Response?.Type)
        {
            Description = path.Summary,
            Blocks =
            [
                $"{dialect.LoadBlock}:",
                $"  {dialect.ClientProperty}: HTTP",
                $"  url: {YamlText.Quoted(urlStart.TrimEnd('/') + rest)}",
                .. map.Count > 0 ? map.Prepend("  map:") : [],
            ],
            Children = fields,
        };
        return new() { Children = keys };

        string InputFor(string parameter)
        {
            var stem = GeneratedKeys.NameFor(parameter.Trim('*', '+'));
            if (existing.PathOfSameId(stem, null) is { } same)
                return same;
            var name = GeneratedKeys.Unique(stem == key || IsTaken(stem) ? $"{key}_{stem}" : stem, IsTaken);
            keys[name] = ScaffoldInput.Of(name, null, $"The parameter {parameter} of GET {path.Text}.", dialect);
            return name;
        }

        bool IsTaken(string name) => keys.ContainsKey(name) || fields.ContainsKey(name) || existing.UsesStoreKey(name);
    }

    /// <summary>The part of the URL after its start, which may already end with the server's base path and the path's first segments.</summary>
    private static string RestOfUrl(string urlStart, ApiDocument document, ApiPath path)
    {
        var isHostOnly = Uri.TryCreate(urlStart, UriKind.Absolute, out var url) && url.AbsolutePath == "/";
        if (isHostOnly && document.BasePaths is [var basePath, ..] && !Array.Exists(basePath, segment => segment.IsVariable))
            return string.Concat(basePath.Select(segment => $"/{segment.Text}")) + path.Text;
        var shared = path.Segments.LastOrDefault(segment =>
            urlStart.TrimEnd('/').EndsWith(path.Text[..segment.End], StringComparison.Ordinal)
        );
        return path.Text[(isHostOnly ? 0 : shared?.End ?? 0)..];
    }

    [GeneratedRegex(@"\{([^{}]*)\}")]
    private static partial Regex Parameter();
}
