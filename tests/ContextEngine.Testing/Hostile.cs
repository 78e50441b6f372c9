namespace ContextEngine.Testing;

/// <summary>Texts that are meant to exhaust the stack, the heap or the patience, for a file called hostile.yml.</summary>
public static class Hostile
{
    /// <summary>The value of <c>DOTNET_GCHeapHardLimit</c> for 1 GiB.</summary>
    public const string HeapCap = "0x40000000";

    private const string Limit = "limit-exceeded";

    /// <summary>By name, the code that each must earn first, and its text.</summary>
    public static Dictionary<string, (string Code, Func<string> Text)> Manifests { get; } =
        new()
        {
            ["nine levels of nine aliases"] = (Limit, () =>
                "l0: &l0 [x]\n" + Lines(9, i => $"l{i + 1}: &l{i + 1} [{Repeat($"*l{i},", 9)}]")
            ),
            ["an alias of itself"] = (Limit, () => "loop: &loop\n  again: *loop\n"),
            ["100,000 open brackets"] = (Limit, () => "deep: " + new string('[', 100_000)),
            ["3,000 levels of indentation"] = (Limit, () => Lines(3000, i => new string(' ', i) + "k:")),
            ["17 MiB"] = (Limit, () => Lines(17 * 1024, i => $"k{i}: {new string('x', 1024)}")),
            ["50,000 lines of merge conflicts"] = ("yaml-syntax", () =>
                Lines(10_000, i => $"<<<<<<< HEAD\nk{i}: ours\n=======\nk{i}: theirs\n>>>>>>> branch")
            ),
            ["a cycle through 50,000 keys"] = ("circular-placeholder", () =>
                Lines(50_000, i => $"k{i}:\n  _load: {{ client: State, key: \"${{k{(i + 1) % 50_000}}}\" }}")
            ),
            ["aliases of many placeholders"] = (Limit, () => $"y: 1\nx: &x {Repeat("${y}", 10_000)}\nz: [{Repeat("*x,", 10_000)}]\n"),
            ["aliases of a long text"] = (Limit, () => $"x: &x {new string('a', 1_000_000)}\n" + Lines(50_000, i => $"k{i}: *x")),
            ["heirs of many placeholders"] = (Limit, () =>
                $"y: 1\np:\n  _load: {{client: KVS, key: '{Repeat("${y}", 20_000)}'}}\n"
                + Lines(20_000, i => $"  k{i}: {{_load: {{ttl: 1}}}}")
            ),
            ["many keys with long paths"] = (Limit, () =>
                Lines(60, i => $"{new string(' ', i)}{new string('n', 1000)}:") + Lines(20_000, i => $"{new string(' ', 60)}k{i}: 1")
            ),
            ["one line with 50,000 mistakes"] = ("yaml-syntax", () =>
                $"x: {{{Lines(50_000, i => $"k{i}: ${{a}},").Replace('\n', ' ')}}}\n"
            ),
        };

    /// <summary>Keys <c>t0</c> to <c>t12</c>, each ten times as long as the one before.</summary>
    public static string MultiplyingTemplates => "t0: xxxxxxxxxx\n" + Lines(12, i => $"t{i + 1}: \"{Repeat($"${{t{i}}}", 10)}\"");

    public static byte[] Binary()
    {
        var bytes = new byte[100_000];
        new Random(1).NextBytes(bytes);
        return bytes;
    }

    /// <summary>A server on loopback whose replies never end.</summary>
    public static Servers.WebServer EndlessServer() =>
        new(_ =>
            new(200)
            {
                Write = async (stream, cancellation) =>
                {
                    var spaces = System.Text.Encoding.ASCII.GetBytes(new string(' ', 65_536));
                    while (true)
                        await stream.WriteAsync(spaces, cancellation);
                },
            }
        );

    private static string Repeat(string text, int times) => string.Concat(Enumerable.Repeat(text, times));

    private static string Lines(int count, Func<int, string> line) => string.Concat(Enumerable.Range(0, count).Select(i => line(i) + "\n"));
}
