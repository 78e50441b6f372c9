using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Manifests.Tests.Syntax;

public class FastPathReaderTests
{
    private const string Simple = """
        # Top.
        user: # Who.
          _store:
            client: KVS
            key: "user:${request.id}" # Where.
            url: https://example.com/a#b?c=[1],{2}

          # Below.
          name:
          名前: 'a "b"'
          team:
            id: 7
            on: true
          1.5: null
        last: a - b

        """;

    [Fact]
    public void The_fast_path_builds_the_same_tree_as_YamlDotNet()
    {
        string[] samples = [Simple, Simple.ReplaceLineEndings("\r\n"), Mutations.Sample];
        var (rounds, read) = (Mutations.Rounds(6000), 0);
        for (var seed = 0; seed < rounds; seed++)
        {
            var (random, text) = (new Random(seed), samples[seed % samples.Length]);
            for (var edits = seed % 4; edits > 0; edits--)
                text = Mutations.Mutate(text, random);
            var sanitized = new SanitizedText(text);
            ParseState fast = new(sanitized.Content, sanitized.Start),
                whole = new(sanitized.Content, sanitized.Start);
            if (new FastPathReader(fast, new(fast)).Read() is not { } root)
            {
                Assert.True(seed % 4 > 0, "It must read the samples themselves.");
                continue;
            }
            var (expected, actual) = (
                Describe(new YamlReader(whole).Read(new(whole.Start, whole.Text.Length), 0), whole),
                Describe(root, fast)
            );
            Assert.True(
                expected.SequenceEqual(actual),
                $"Seed {seed}: {expected.Except(actual).FirstOrDefault()} became {actual.Except(expected).FirstOrDefault()}\n{Mutations.OneLine(text)}"
            );
            read++;
        }
        Assert.InRange(read, rounds / 3, rounds);
    }

    private static List<string> Describe(YamlNode root, ParseState state) =>
        [
            .. (root?.Nodes() ?? []).Select(node =>
                $"{node.Span} {node.Anchor} {node.Size} {node.NeedsLinking} "
                + node switch
                {
                    YamlScalar scalar => $"{scalar.Kind} {scalar.Style} {scalar.Value} {scalar.SourceSpan(0, scalar.Value.Length)}",
                    YamlMapping mapping => $"{mapping.IsFlow} {string.Join(' ', mapping.Entries.Select(entry => entry.End))}",
                    _ => "list",
                }
            ),
            .. state.Comments.Select(span => $"comment {span}"),
            $"{state.Nodes} nodes, {state.Errors.Count} errors",
        ];
}
