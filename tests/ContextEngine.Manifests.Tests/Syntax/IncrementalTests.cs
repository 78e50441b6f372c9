using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using static ContextEngine.Manifests.Tests.Syntax.Trees;

namespace ContextEngine.Manifests.Tests.Syntax;

public class IncrementalTests
{
    private const string Shop = "shop:\n  first:\n    a: 1\n  # About it.\n  second:\n    b: 2\n    c: 3\n  third:\n    d: 4\n";

    [Fact]
    public void After_any_edits_the_tree_is_that_of_a_fresh_parse()
    {
        var failures = new List<string>();
        for (var seed = 0; seed < Mutations.Rounds(400) && failures.Count < 8; seed++)
        {
            var random = new Random(seed);
            var tree = Parse(seed % 4 == 0 ? Mutations.Sample.ReplaceLineEndings("\r\n") : Mutations.Sample);
            for (var (step, before) = (0, tree); step < 6; step++)
            {
                // Some edits are an undo, which fixes what the previous edit broke.
                var text = random.Next(5) == 0 ? before.Text.Content : Mutations.Mutate(tree.Text.Content, random);
                (before, tree) = (tree, SyntaxTree.Parse(new SourceText(text), tree));
                var (fresh, updated) = (Describe(Parse(text)), Describe(tree));
                if (fresh.SequenceEqual(updated))
                    continue;
                failures.Add(
                    $"Seed {seed}: {Difference(before.Text.Content, text)}\nfresh: {fresh.Except(updated).FirstOrDefault()}\n"
                        + $"updated: {updated.Except(fresh).FirstOrDefault()}"
                );
                break;
            }
        }
        Assert.True(failures.Count == 0, string.Join("\n\n", failures));
    }

    [Theory]
    [InlineData("c: 3", "c: 33")]
    [InlineData("c: 3", "c: \"3")]
    [InlineData("    c: 3\n", "")]
    [InlineData("    b: 2\n", "    cli\n    b: 2\n")]
    [InlineData("About it", "About that")]
    [InlineData("  third:\n", "  t\n  third:\n")]
    [InlineData("d: 4\n", "d: 4\nmore: 5\n")]
    public void An_edit_reuses_the_nodes_above_it(string written, string edited)
    {
        var before = Parse(Shop);
        var after = SyntaxTree.Parse(new SourceText(Shop.Replace(written, edited)), before);
        Assert.Same(Child(before, 0), Child(after, 0));
        Assert.Equal(Describe(Parse(after.Text.Content)), Describe(after));
    }

    [Theory]
    [InlineData("# top\n", 0)]
    [InlineData("half\n", 0)]
    [InlineData("  half\n", 6)]
    [InlineData("    v: \"open\n", 16)]
    public void An_edit_in_a_large_file_allocates_at_most_a_tenth_of_a_fresh_parse(string inserted, int at)
    {
        var text =
            "shop:\n"
            + string.Concat(
                Enumerable
                    .Range(0, 500)
                    .Select(i => $"  key{i:000}:\n" + string.Concat(Enumerable.Range(0, 20).Select(j => $"    field{j}: value\n")))
            );
        SyntaxTree before = null;
        var fresh = Allocated(() => before = Parse(text));
        var edited = new SourceText(text.Insert(at, inserted));
        Assert.InRange(Allocated(() => SyntaxTree.Parse(edited, before)), 0, fresh / 10);
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }

    private static YamlNode Child(SyntaxTree tree, int index) => ((YamlMapping)tree.Root.Entries[0].Value).Entries[index].Value;

    private static string Difference(string before, string after)
    {
        var from = Math.Max(0, before.AsSpan().CommonPrefixLength(after) - 70);
        string Near(string text) => Mutations.OneLine(text[from..Math.Min(text.Length, from + 140)]);
        return $"at {from}\n{Near(before)}\n{Near(after)}";
    }

    private static List<string> Describe(SyntaxTree tree) =>
        [
            .. tree.Errors.Select(error => error.ToString()),
            .. tree
                .Root.Nodes()
                .Reverse()
                .Select(node =>
                    $"{node.Span} "
                    + node switch
                    {
                        YamlScalar scalar => $"{scalar.Kind} {scalar.Style} {scalar.Value} {scalar.SourceSpan(0, scalar.Value.Length)}",
                        YamlMapping mapping => $"{mapping.IsFlow} {string.Join(' ', mapping.Entries.Select(entry => entry.End))}",
                        _ => $"{node.Size}",
                    }
                ),
            .. tree.Comments.Select(span => $"comment {span}"),
            .. tree.MergeKeys.Select(span => $"merge {span}"),
        ];
}
