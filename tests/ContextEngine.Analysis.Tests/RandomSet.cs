using System.Text;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Tests;

/// <summary>
/// Generates three files of keys with random blocks, and a fourth with a long chain that refers to them and that they refer to. Each key's
/// text comes from its own seed, so one key can be regenerated while the others stay the same.
/// </summary>
internal sealed class RandomSet
{
    private const int ChainLength = 18;
    private static readonly string[] Shape = ["p", "u", "u.x", "u.y", "u.y.z", "q", "v", "v.x", "v.y", "v.y.z", "r"];
    private static readonly string[] Files = ["a", "b", "c"];

    private readonly string[] _paths;
    private readonly Dictionary<string, int> _seeds;
    private readonly double _backwardShare;
    private readonly bool _hasErrors;

    public RandomSet(Random random, bool hasErrors)
    {
        _paths = [.. PathsOf("a"), .. PathsOf("b"), "chain.k0", .. PathsOf("c")];
        _seeds = _paths.ToDictionary(path => path, _ => random.Next());
        _backwardShare = random.Next(3) * 0.15;
        _hasErrors = hasErrors;
    }

    public static IEnumerable<string> Names => [.. Files, "chain"];

    public ManifestSet Compile() => new(Names.Select(name => Fixture.Compile($"{name}.yml", TextOf(name))));

    /// <summary>Regenerates one key, and returns the name of its file.</summary>
    public string RegenerateKey(Random random)
    {
        var path = _paths[random.Next(_paths.Length)];
        _seeds[path] = random.Next();
        return path.Split('.')[0];
    }

    public string TextOf(string name)
    {
        if (name == "chain")
        {
            return string.Concat(Enumerable.Range(0, ChainLength - 1).Select(i => $"k{i}: ${{k{i + 1}}}\n"))
                + $"k{ChainLength - 1}: \"{Placeholder("chain.k0", new(_seeds["chain.k0"]))}\"\n";
        }
        var text = new StringBuilder();
        if (Effects(new(~_seeds[$"{name}.r"])) is { } forFile)
            text.Append($"{forFile}\n");
        foreach (var path in PathsOf(name))
            Write(text, path, new(_seeds[path]));
        return text.ToString();
    }

    private static IEnumerable<string> PathsOf(string file) => Shape.Select(path => $"{file}.{path}");

    private static bool IsBranch(string path) => path[^1] is 'u' or 'v' or 'y';

    private void Write(StringBuilder text, string path, Random random)
    {
        var indent = new string(' ', 2 * (path.Count('.'.Equals) - 1));
        if (Effects(new(_seeds[path] / 2)) is { } comment)
            text.Append($"{indent}{comment}");
        text.Append($"{indent}{path[^1]}{(ShouldAddError(random) ? "s" : "")}:\n");
        var hasDefault = !IsBranch(path) && random.Next(2) == 0;
        (string Name, string Value)[] blocks =
        [
            ("_store", Store(path, random)),
            ("_load", Load(path, random) ?? (hasDefault || path.Length > 3 ? null : FromFile(path, random))),
            ("_state", State(path, hasDefault, random)),
        ];
        foreach (var (name, value) in blocks.Where(block => block.Value is not null))
            text.Append($"{indent}  {name}: {value}\n");
    }

    // Most comments allow nearly everything, so that only an edit to another file violates them.
    private static string Effects(Random random) =>
        random.Next(40) switch
        {
            0 => "# effect: none\n",
            1 => "# effect: file<*> kvs<*> write<*>\n",
            2 => "# effect: file<*> memory<*> kvs<a.*, b.*> write<*>\n",
            3 => "# effect: file<text-*> memory<*> kvs<*> write<*>\n",
            _ => null,
        };

    private string State(string path, bool hasDefault, Random random)
    {
        if (hasDefault)
            return $"{{ default: \"{Value(path, random)}\"{(ShouldAddError(random) ? ", type: integer" : "")} }}";
        return ShouldAddError(random) ? "{ type: integer, deprecated: old }" : null;
    }

    private string Store(string path, Random random) =>
        random.Next(7) switch
        {
            0 => "null",
            1 => $"{{ client: InMemory, key: \"{StoreKey(path, random)}\" }}",
            2 or 3 => $"{{ client: KVS, key: \"{StoreKey(path, random)}\" }}",
            _ => null,
        };

    private string StoreKey(string path, Random random) => ShouldAddError(random) ? "taken" : $"{path}:{Template(path, random)}";

    private string Load(string path, Random random) =>
        random.Next(10) switch
        {
            0 when path.Length > 3 => "null",
            1 when !IsBranch(path) => $"{{ client: State, key: \"{Placeholder(path, random)}\" }}",
            2 when !IsBranch(path) => "{ client: InMemory, key: input, map: null }",
            3 or 4 => FromFile(path, random),
            _ => null,
        };

    private string FromFile(string path, Random random)
    {
        string[] maps = path[^1] switch
        {
            'u' or 'v' => ["null", "{ x: x }", "{ y: y }", "{ x: z, y.z: x }"],
            'y' => ["null", "{ z: z }"],
            _ => ["null"],
        };
        return $"{{ client: File, key: \"{(IsBranch(path) ? "object" : "text")}-{path}-{Template(path, random)}\", map: {maps[random.Next(maps.Length)]} }}";
    }

    private string Value(string path, Random random) => random.Next(3) == 0 ? Placeholder(path, random) : $"d{Template(path, random)}";

    private string Template(string path, Random random) =>
        string.Concat(Enumerable.Range(0, random.Next(5) / 2).Select(_ => Placeholder(path, random)));

    // Only a path to an earlier key can create a cycle.
    private string Placeholder(string from, Random random)
    {
        var allowed = (
            random.NextDouble() < _backwardShare
                ? _paths
                : _paths.SkipWhile(path => path != from).Where(path => !path.StartsWith(from[..3], StringComparison.Ordinal))
        ).ToArray();
        if (random.Next(12) > 0)
            allowed = Array.FindAll(allowed, path => !IsBranch(path));
        return allowed.Length == 0 ? "end" : $"${{{allowed[random.Next(allowed.Length)]}}}";
    }

    private bool ShouldAddError(Random random) => _hasErrors && random.Next(10) == 0;
}
