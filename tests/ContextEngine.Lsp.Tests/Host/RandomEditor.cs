using ContextEngine.Manifests.Text;
using ContextEngine.Testing.Lsp;

namespace ContextEngine.Lsp.Tests.Host;

/// <summary>A seeded user who opens, types, saves and closes, while files and the configuration change on disk.</summary>
/// <param name="server">The server, which gets the notifications that an editor would send.</param>
/// <param name="folder">The workspace.</param>
/// <param name="random">The seed.</param>
/// <param name="listsManifests">Whether the configuration names the folders. Only then is a file a manifest however it is mangled.</param>
internal sealed class RandomEditor(LspServer server, TempFolder folder, Random random, bool listsManifests)
{
    private const string Configuration = "context-engine.json";

    private static readonly string[] Files = ["one/a.yml", "one/b.yml", "one/c.yml", "one/d.yml", "one/a.yaml", "two/a.yml", "two/b.yml"];

    public Dictionary<string, string> Buffers { get; } = [];

    public List<string> History { get; } = [];

    public void Begin()
    {
        Configure();
        foreach (var file in Files.Where(file => file.EndsWith(".yml", StringComparison.Ordinal)))
            WriteToDisk(file, Manifest());
    }

    public void Act()
    {
        var (file, choice) = (Pick(Files), random.Next(20));
        History.Add($"{choice} {file}");
        var path = folder.PathOf(file);
        if (choice == 0)
            Configure();
        else if (choice == 1)
            WriteToDisk(file, Manifest());
        else if (choice == 2 || (file.EndsWith(".yaml", StringComparison.Ordinal) && choice > 6))
            Remove(file);
        else if (!Buffers.TryGetValue(file, out var text))
            server.Open(file, Buffers[file] = File.Exists(path) ? File.ReadAllText(path) : Manifest());
        else if (choice == 3)
            server.Save(file, text);
        else if (choice <= 5)
            Close(file);
        else if (choice <= 9 && listsManifests)
            Type(file, WellFormed(Mutations.Mutate(text, random)));
        else
            Type(file, WithOneKeyRewritten(text));
    }

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Placeholder() =>
        random.Next(4) == 0 ? $"${{k{random.Next(6)}}}" : $"${{{Pick("a", "b", "c", "d")}.{Pick($"k{random.Next(6)}", "input")}}}";

    private string Entry(int number) =>
        $"k{number}:"
        + random.Next(8) switch
        {
            0 => $" \"{Placeholder()} and {Placeholder()}\"\n",
            1 => $" {Placeholder()}\n",
            2 => $"\n  _load: {{ client: State, key: \"{Placeholder()}\" }}\n  _state: {{ type: {Pick("string", "integer")} }}\n",
            3 =>
                $"\n  _store: {{ client: KVS, key: \"{Pick("shared", Placeholder())}\" }}\n  _load: {{ client: File, key: \"{Placeholder()}\" }}\n",
            4 => $"\n  _store: {{ client: KVS, key: \"x:{Placeholder()}\" }}\n  id:\n  name:\n",
            5 => "\n  _state: { deprecated: Use another., default: 1 }\n",
            6 => "\n",
            _ => " 7\n",
        };

    private string Manifest() =>
        "input:\n  _load: { client: InMemory, key: input }\n" + string.Concat(Enumerable.Range(0, 5).Select(Entry));

    private string WithOneKeyRewritten(string text)
    {
        var number = random.Next(6);
        var start = text.IndexOf($"\nk{number}:", StringComparison.Ordinal) + 1;
        if (start == 0)
            return text + Entry(number);
        var end = text.IndexOf("\nk", start, StringComparison.Ordinal) is var next and >= 0 ? next + 1 : text.Length;
        return text[..start] + (random.Next(6) == 0 ? "" : Entry(number)) + text[end..];
    }

    private static string WellFormed(string text) => System.Text.Encoding.UTF8.GetString(System.Text.Encoding.UTF8.GetBytes(text));

    /// <summary>Sends the smallest change that a position can express: none lies inside a CRLF or a surrogate pair.</summary>
    private void Type(string file, string after)
    {
        var before = Buffers[file];
        bool IsInside(int at) => at > 0 && at < before.Length && (char.IsLowSurrogate(before[at]) || before.AsSpan(at - 1, 2) is "\r\n");
        var (start, tail) = (before.AsSpan().CommonPrefixLength(after), 0);
        if (IsInside(start))
            start--;
        while (tail < Math.Min(before.Length, after.Length) - start && before[^(tail + 1)] == after[^(tail + 1)])
            tail++;
        if (tail > 0 && IsInside(before.Length - tail))
            tail--;

        var lines = new SourceText(before);
        var (from, to) = (lines.PositionOf(start), lines.PositionOf(before.Length - tail));
        server.Edit(file, (from.Line, from.Column), (to.Line, to.Column), after[start..^tail]);
        Buffers[file] = after;
    }

    private void Close(string file)
    {
        if (Buffers.Remove(file))
            server.Close(file);
    }

    private void Remove(string file)
    {
        if (random.Next(2) == 0)
            Close(file);
        File.Delete(folder.PathOf(file));
        server.Watched(Samples.Deleted, file);
    }

    private void Configure() =>
        WriteToDisk(
            Configuration,
            $$"""
            {
              {{(listsManifests ? "\"manifests\": [\"one\", \"two\"]," : "")}}
              "rules": { "{{Pick("no-source", "unknown-key", "no-such-rule")}}": "{{Pick("off", "info", "error")}}" },
              "profiles": { "local": { "inputs": { "a.k{{random.Next(5)}}": 1 } } }
            }
            """
        );

    private void WriteToDisk(string file, string text)
    {
        folder.Write(file, text);
        server.Watched(Samples.Changed, file);
    }
}
