using ContextEngine.Manifests.Syntax;
using static ContextEngine.Manifests.Tests.Syntax.Trees;

namespace ContextEngine.Manifests.Tests.Syntax;

/// <summary>Each text has one syntax error, between « and ». It is tested alone, with CRLF, and between valid keys.</summary>
public class RecoveryTests
{
    [Theory]
    [InlineData("a:\n«\t»b: 1", "a tab", "a: {b: 1}", "a:\n  b: 1")]
    [InlineData("a:\n«\t»b:\n\t\tc: 1\n\t\td:\n\te: 2", "3 more lines", "a: {b: {c: 1, d: ~}, e: 2}", "a:\n  b:\n    c: 1\n    d:\n  e: 2")]
    [InlineData(
        "a:\n  _load:\n«\t»client: KVS\n    key: k",
        "a tab",
        "a: {_load: {client: KVS, key: k}}",
        "a:\n  _load:\n    client: KVS\n    key: k"
    )]
    [InlineData("a:\n  b:\n    c: 1\n  «\t»d: 2\n  e: 3", "a tab", "a: {b: {c: 1, d: 2}, e: 3}", "a:\n  b:\n    c: 1\n    d: 2\n  e: 3")]
    [InlineData("a:\n«\t»- 1\n\t- 2", "a tab", "a: [1, 2]", "a:\n  - 1\n  - 2")]
    [InlineData("a: |\n«\t»x\n\ty", "a tab", "a: ~", "a: |\n  x\n  y")]
    [InlineData("a:\n«\u3000»b: 1\n  c: 2", "full-width space", "a: {b: 1, c: 2}", "a:\n  b: 1\n  c: 2")]
    [InlineData("a:\n«\u3000»b: 1", "full-width space", "a: {b: 1}", "a:\n  b: 1")]
    [InlineData("a:\n«\u3000»", "full-width space", "a: {}", "a:\n")]
    [InlineData("a:\n«\u00A0\u00A0»b: 1", "no-break space", "a: {b: 1}", "a:\n  b: 1")]
    [InlineData("a:\n  b: 1\n «c: 2»\n  d: 3", "indentation", "a: {b: 1, c: 2, d: 3}", "a:\n  b: 1\n  c: 2\n  d: 3")]
    [InlineData("a:\n   «b: 1»\n  c: 2\n  d: 3", "indentation", "a: {b: 1, c: 2, d: 3}", "a:\n  b: 1\n  c: 2\n  d: 3")]
    [InlineData("a:\n  b: 1\n   «c: 2»\n  d: 3", "under `b`", "a: {b: 1, c: 2, d: 3}", "a:\n  b: 1\n  c: 2\n  d: 3")]
    [InlineData("a:\n  b:\n    c: 1\n   «d: 2»", "indentation", "a: {b: {c: 1, d: 2}}", "a:\n  b:\n    c: 1\n    d: 2")]
    [InlineData("a:\n «b:»\n    c: 1\n  d: 2\n  e: 3", "indentation", "a: {b: {c: 1}, d: 2, e: 3}", null)]
    [InlineData("a:\n «b: 1»\n  c: 2\n  d: 3", "indentation", "a: {b: 1, c: 2, d: 3}", "a:\n  b: 1\n  c: 2\n  d: 3")]
    [InlineData("a: en\n  «_state:»\n    type: string", "already has a value", "a: {_state: {type: string}}", null)]
    [InlineData("a:\n  b:\n    c: 1\nd: 2\n    «e: 3»\n  f: 4", "under `d`", "a: {b: {c: 1}}, d: 2, e: 3, f: 4", null)]
    [InlineData("a: [1]\n«]»", "key is expected", "a: [1]", null)]
    public void Bad_indentation(string marked, string cause, string kept, string? fixedText) => Check(marked, cause, kept, fixedText);

    [Theory]
    [InlineData("_load:\n  client«:»KVS\n  key: k", "space is missing", "_load: {client: KVS, key: k}", "_load:\n  client: KVS\n  key: k")]
    [InlineData("_load:\n  key: k\n  client«:»KVS", "space is missing", "_load: {key: k, client: KVS}", "_load:\n  key: k\n  client: KVS")]
    [InlineData("_load:\n  client«:»KVS", "space is missing", "_load: {client: KVS}", "_load:\n  client: KVS")]
    [InlineData("_load: {client«:»KVS, key: k}", "space is missing", "_load: {client: KVS, key: k}", "_load: {client: KVS, key: k}")]
    [InlineData("a«:»1", "space is missing", "a: 1", "a: 1")]
    [InlineData("a«：»1", "full-width", "a: 1", "a: 1")]
    [InlineData("a«:\u3000»1", "full-width", "a: 1", "a: 1")]
    [InlineData("a:\n  b« = »1\n  c: 2", "not `=`", "a: {b: 1, c: 2}", "a:\n  b: 1\n  c: 2")]
    [InlineData("a:\n  b: 1\n  «cli»\n  c: 2", "colon is missing", "a: {b: 1, cli: ~, c: 2}", "a:\n  b: 1\n  cli:\n  c: 2")]
    [InlineData("a:\n  «cli»\n  c: 2", "colon is missing", "a: {cli: ~, c: 2}", "a:\n  cli:\n  c: 2")]
    [InlineData("«user» # who\n  name: x", "colon is missing", "user: {name: x}", "user: # who\n  name: x")]
    [InlineData("a: 1\n«client» KVS", "colon is missing", "a: 1, client: KVS", "a: 1\nclient: KVS")]
    [InlineData("a: 1\n«- x»\n- y", "list item", "a: 1", null)]
    [InlineData("a:\n  - x\n  «y: 1»\n  - z", "has no `-`", "a: [x, z]", null)]
    [InlineData("a: 1\n«//» note", "`#`", "a: 1", "a: 1\n# note")]
    [InlineData("«@a»: 1", "start with `@`", "@a: ~", "\"@a\": 1")]
    public void A_line_without_a_key(string marked, string cause, string kept, string? fixedText) => Check(marked, cause, kept, fixedText);

    [Theory]
    [InlineData("a: «\"user:${re»\nb: \"x\"", "Unclosed quote", "a: user:${re, b: x", "a: \"user:${re\"\nb: \"x\"")]
    [InlineData("a:\n  b: «'x» # why\n  c: 1", "Unclosed quote", "a: {b: x, c: 1}", "a:\n  b: 'x' # why\n  c: 1")]
    [InlineData("a: «\"x»\nb: y\"", "Unclosed quote", "a: x, b: y\"", "a: \"x\"\nb: y\"")]
    [InlineData("a:\n  - 1\n  - «\"x»\n  - 3", "Unclosed quote", "a: [1, x, 3]", "a:\n  - 1\n  - \"x\"\n  - 3")]
    [InlineData("a:\n  - b: 1\n    c: «\"x»\n  - 3", "Unclosed quote", "a: [{b: 1, c: x}, 3]", "a:\n  - b: 1\n    c: \"x\"\n  - 3")]
    [InlineData("a: {b: «\"${x»", "Unclosed quote", "a: {b: ${x}", null)]
    [InlineData("a: «\"x»\ny\"", "not indented", "a: x y", null)]
    [InlineData("a: «[»\n1,\n2\n]", "not indented", "a: [1, 2]", null)]
    [InlineData("a: «[»1\nb: 2", "Unclosed bracket", "a: [1], b: 2", "a: [1]\nb: 2")]
    [InlineData("a: «{»b: [1], c: # why", "Unclosed bracket", "a: {b: [1], c: ~}", null)]
    [InlineData("a: {b: «[»1}", "Unclosed bracket", "a: {b: [1]}", null)]
    [InlineData("a: {key: «${a.b}», ttl: 1}", "unquoted placeholder", "a: {key: ${a.b}, ttl: 1}", "a: {key: \"${a.b}\", ttl: 1}")]
    [InlineData("a: [x, u:«${a}»/${b} ]", "unquoted placeholder", "a: [x, u:${a}/${b}]", "a: [x, \"u:${a}/${b}\" ]")]
    [InlineData("a: [\"x\" «\"y\"]»", "comma is missing", "a: ~", null)]
    [InlineData("a: [admin] «only»", "after the bracket", "a: [admin]", null)]
    [InlineData("a: '${x}' «= name»", "after the quote", "a: ${x}", null)]
    [InlineData("a: \"C:«\\U»sers\"", "backslash", "a: C:\\Users", "a: 'C:\\Users'")]
    [InlineData("a: Note«:» this", "second key", "a: Note: this", "a: \"Note: this\"")]
    [InlineData("a: user«:»", "second key", "a: user:", "a: \"user:\"")]
    [InlineData("a: «%${q}%»", "start with `%`", "a: %${q}%", "a: \"%${q}%\"")]
    [InlineData("a: «> 5»", "start with `>`", "a: > 5", "a: \"> 5\"")]
    [InlineData("a: «*x»", "no anchor", "a: ~", null)]
    [InlineData("a: «!Ref» x", "tag", "a: x", null)]
    [InlineData("a: «!!int» x", "does not match", "a: x", null)]
    [InlineData("a: x«\u001B»", "U+001B", "a: x", "a: x")]
    [InlineData("a: 1«\0»\nb: 2", "U+0000", "a: 1, b: 2", "a: 1\nb: 2")]
    public void A_broken_value(string marked, string cause, string kept, string? fixedText) => Check(marked, cause, kept, fixedText);

    [Theory]
    [InlineData("a:\n«<<<<<<< HEAD»\n  b: 1\n=======\n  b: 2\n>>>>>>> topic\n  c: 3", "a: {b: 1, c: 3}")]
    [InlineData("«<<<<<<< ours»\na: 1\n||||||| base\na: 0\n=======\na: 2\n>>>>>>> theirs", "a: 1")]
    [InlineData("a: 1\n«=======»\nb: 2", "a: 1, b: 2")]
    public void A_merge_conflict_keeps_our_side(string marked, string kept) => Check(marked, "merge conflict", kept, null);

    [Theory]
    [InlineData("a: 1\nb: 2\n«a»: 3", "DuplicateKey", "{a: 1, b: 2}")]
    [InlineData("m: {a: 1, «'a'»: 3}", "DuplicateKey", "{m: {a: 1}}")]
    [InlineData("a: 1\n«---»\nb: 2", "InvalidStructure", "{a: 1}")]
    [InlineData("a: 1\n...\n«b: 2»", "InvalidStructure", "{a: 1}")]
    [InlineData("«- a»\n- b", "InvalidStructure", "{}")]
    [InlineData("«text»", "InvalidStructure", "{}")]
    [InlineData("«[a]»: 1\nb: 2", "InvalidStructure", "{b: 2}")]
    [InlineData("a: {«{ name }»}", "InvalidStructure", "{a: {}}")]
    [InlineData("a:\n  <<: «1»", "InvalidStructure", "{a: {}}")]
    [InlineData("a: &a\n  b: «*a»", "LimitExceeded", "{a: {b: ~}}")]
    public void Valid_YAML_that_is_not_a_valid_manifest(string marked, string kind, string kept)
    {
        var tree = ParseMarked(marked);
        Assert.Equal((kind, kept), (tree.Errors[0].Kind.ToString(), tree.Root.Shape()));
    }

    [Fact]
    public void A_duplicate_points_at_the_first() => Assert.Equal(new(0, 1), Parse("a: 1\na: 2").Errors[0].Related);

    [Theory]
    [InlineData("a:\n\t\n  b: 1\n\t# note\n  c:\n  - 1\n \t\n  - 2\n\t", "{a: {b: 1, c: [1, 2]}}")]
    [InlineData("\t\na: [\n\t1,\n]", "{a: [1]}")]
    public void A_tab_that_indents_nothing_is_not_an_error(string text, string shape) => Assert.Equal(shape, ParseValid(text).Root.Shape());

    [Fact]
    public void Each_of_several_errors_affects_only_its_own_line()
    {
        var tree = Parse("a: &a\n  b: \"x\n  c: 1 # one\nd:\n  e: [1\n  f: *a\ng:h\n# two");
        Assert.Equal(["\"x", "[", ":"], tree.Errors.Select(error => tree.At(error.Span)));
        Assert.Equal("{a: {b: x, c: 1}, d: {e: [1], f: {b: x, c: 1}}, g: h}", tree.Root.Shape());
        Assert.Equal(["# one", "# two"], tree.Comments.Select(tree.At));
    }

    [Fact]
    public void The_text_of_an_unclosed_quote_keeps_its_source_span()
    {
        var tree = Parse("key: \"user:${request.");
        Assert.Equal("${request.", tree.At(((YamlScalar)tree.Root.Entries[0].Value).SourceSpan(5, 15)));
    }

    private static void Check(string marked, string cause, string kept, string? fixedText)
    {
        foreach (var newLine in new[] { "\n", "\r\n" })
        {
            foreach (var (before, after, shape) in new[] { ("", "", $"{{{kept}}}"), ("p: 0\n", "\nq: \"9\"\n", $"{{p: 0, {kept}, q: 9}}") })
            {
                var tree = ParseMarked((before + marked + after).Replace("\n", newLine));
                var error = tree.Errors[0];
                Assert.Equal(SyntaxErrorKind.YamlSyntax, error.Kind);
                Assert.Contains(cause, error.Message);
                Assert.Equal(shape, tree.Root.Shape());
                if (fixedText is null)
                    continue;
                var actual = tree.Text.Replace(error.Fix.Edit.Span, error.Fix.Edit.NewText).Content;
                Assert.Equal((before + fixedText + after).Replace("\n", newLine), actual);
                ParseValid(actual);
            }
        }
    }

    private static SyntaxTree ParseMarked(string marked)
    {
        var tree = Parse(marked.Replace("«", "").Replace("»", ""));
        var span = Assert.Single(tree.Errors).Span;
        Assert.Equal(marked, tree.Text.Content.Insert(span.End, "»").Insert(span.Start, "«"));
        return tree;
    }
}
