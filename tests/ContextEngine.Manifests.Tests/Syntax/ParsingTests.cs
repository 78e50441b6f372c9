using ContextEngine.Manifests.Syntax;
using static ContextEngine.Manifests.Tests.Syntax.Trees;

namespace ContextEngine.Manifests.Tests.Syntax;

public class ParsingTests
{
    [Theory]
    [InlineData("", "{}")]
    [InlineData("# only a comment\n", "{}")]
    [InlineData("---\n", "{}")]
    [InlineData("a:\n  b: 1\n  c:\nd: [x, {e: f}]", "{a: {b: 1, c: ~}, d: [x, {e: f}]}")]
    [InlineData("a:\r\n  b: 1\r\n", "{a: {b: 1}}")]
    [InlineData("a:\r  b: 1\r", "{a: {b: 1}}")]
    [InlineData("\uFEFFa: 1\nb: 2", "{a: 1, b: 2}")]
    [InlineData("%YAML 1.2\n# c\n--- # c\na: 1\n...\n# end\n", "{a: 1}")]
    [InlineData("--- {a: 1}", "{a: 1}")]
    [InlineData("  a: 1\n  b: 2", "{a: 1, b: 2}")]
    [InlineData("{\n\"a\":1,\n\"b\": [\n2]\n}", "{a: 1, b: [2]}")]
    [InlineData("a: [\n  1,\n]\nb: {\n  c: 2 # why\n}\n", "{a: [1], b: {c: 2}}")]
    [InlineData("a:\n- 1\n- b: 2\n  c: 3\n-\n", "{a: [1, {b: 2, c: 3}, ~]}")]
    [InlineData("? a\n: 1\n? b\n", "{a: 1, b: ~}")]
    [InlineData("名前: 😀 x\n😀: 1", "{名前: 😀 x, 😀: 1}")]
    [InlineData("a: x\u2028y\u0085z\nb: \"\u2029\"", "{a: x\u2028y\u0085z, b: \u2029}")]
    [InlineData("a: |\n  \u3000text\n  \tmore\nb:\t1", "{a: \u3000text\n\tmore\n, b: 1}")]
    [InlineData("key:\n  user:${id}\nmap:\n  http://x", "{key: user:${id}, map: http://x}")]
    [InlineData("a: &x {b: 1}\nc: *x\nd: &x 2\ne: *x", "{a: {b: 1}, c: {b: 1}, d: 2, e: 2}")]
    [InlineData("&k a: 1\nb:\n  *k : 2", "{a: 1, b: {a: 2}}")]
    [InlineData(
        "a: &a {x: 1, y: 1}\nb: &b {y: 2, z: 2}\nc:\n  <<: [*a, *b]\n  x: 3",
        "{a: {x: 1, y: 1}, b: {y: 2, z: 2}, c: {y: 1, z: 2, x: 3}}"
    )]
    [InlineData("a: {b:, c, d: , e:}\nf: [g: 1]", "{a: {b: ~, c: ~, d: ~, e: ~}, f: [{g: 1}]}")]
    [InlineData("a: {b: &x 1, c: &y 'q', d: *x}\ne: *y", "{a: {b: 1, c: q, d: 1}, e: q}")]
    [InlineData("a: |\n  \n  x\nb: 1", "{a: \nx\n, b: 1}")]
    [InlineData("'<<': 1", "{<<: 1}")]
    public void Reads_valid_YAML(string text, string shape) => Assert.Equal(shape, ParseValid(text).Root.Shape());

    [Theory]
    [InlineData("Null", "~", "null", "NULL", "", "!!null null")]
    [InlineData("Boolean", "true", "False", "!!bool 'true'")]
    [InlineData("Integer", "0", "-12", "+3", "007", "0x1F", "0o17", "!!int \"4\"")]
    [InlineData("Float", "1.5", "1.", ".5", "-1e3", "2E-2", ".inf", "-.INF", ".nan", "!!float 1")]
    [InlineData("Text", "no", "on", "1_000", "0x", "0o8", "1e", ".", "+", "1.2.3", "2024-01-02", "'1'", "\"\"", "!!str 1", "! 1", "nULL")]
    public void Follows_the_core_schema(string kind, params string[] texts) =>
        Assert.All(texts, text => Assert.Equal(kind, ((YamlScalar)ParseValid($"a: {text}").Root.Entries[0].Value).Kind.ToString()));

    [Theory]
    [InlineData("a: «plain text»  # c")]
    [InlineData("a:«»\nb: 1")]
    [InlineData("a:«» # c\n")]
    [InlineData("a: &x«»\nb: 1")]
    [InlineData("a: &x !!str «'q'» # c\n")]
    [InlineData("a: «\"q\"»   \n")]
    [InlineData("a: «[1, [2] ]» # c")]
    [InlineData("a: &x «{b: 1, }»\n")]
    [InlineData("a: &x # c\n  «b: 1\n  c:»\n\n# c\nd: 1")]
    [InlineData("a:\n«- 1\n- 2»\n\nd: 1")]
    [InlineData("a: !!str «|\n  x\n  y»\n\n\nd: 1")]
    [InlineData("# \u2028 \u0085 😀\na: «x»")]
    public void A_value_spans_what_is_written(string marked)
    {
        var span = ParseValid(marked.Replace("«", "").Replace("»", "")).Root.Entries[0].Value.Span;
        Assert.Equal((marked.IndexOf('«'), marked.IndexOf('»') - 1), (span.Start, span.End));
    }

    [Theory]
    [InlineData("a: x «${p}» y")]
    [InlineData("a: x\n\n   y  \n  «${p}» y")]
    [InlineData("a: 'it''s «${p}»'''")]
    [InlineData("a: \"\\t\\x41\\u3042\\U0001F600\\\\«${p}»\\n\"")]
    [InlineData("a: \"«\\x24{p\\u007D»\"")]
    [InlineData("a: \"x \\\n   \\ y\n\n\n  «${p}»\n  z\"")]
    [InlineData("a: \"x\r\n  «${p}»\"")]
    [InlineData("a: | # ${q}\n  x\n\n    y «${p}»\n")]
    [InlineData("a: >-\r\n\r\n  x 😀\r\n  y\r\n\r\n  «${p}»\r\n  z\r\n")]
    [InlineData("a: &x !!str |2+\n     «${p}»\n\n")]
    public void Finds_a_part_of_a_scalar_in_the_source(string marked)
    {
        var scalar = (YamlScalar)ParseValid(marked.Replace("«", "").Replace("»", "")).Root.Entries[0].Value;
        var start = scalar.Value.IndexOf("${p}", StringComparison.Ordinal);
        var span = scalar.SourceSpan(start, start + 4);
        Assert.Equal((marked.IndexOf('«'), marked.IndexOf('»') - 1), (span.Start, span.End));
    }

    [Fact]
    public void A_pair_in_a_list_has_a_span_without_braces()
    {
        var tree = ParseValid("a: [b: 1, {c: 2}]");
        Assert.Equal(["b: 1", "{c: 2}"], ((YamlSequence)tree.Root.Entries[0].Value).Items.Select(item => tree.At(item.Span)));
    }

    [Fact]
    public void Lists_comments_but_no_hash_in_a_scalar()
    {
        var tree = ParseValid("#1\na: x#y #2\nb: \"x # y\" #3 # still\nc: | #4\n  # text\nd: [ #5\n  1]\ne: #6\r\n#7");
        Assert.Equal(["#1", "#2", "#3 # still", "#4", "#5", "#6", "#7"], tree.Comments.Select(tree.At));
    }

    [Fact]
    public void An_alias_is_the_node_of_its_anchor()
    {
        var tree = ParseValid("a: &x {b: 1}\nc: *x\nd: {<<: *x}");
        Assert.Same(tree.Root.Entries[0].Value, tree.Root.Entries[1].Value);
        Assert.Equal("c: *x", tree.At(tree.Root.Entries[1].Span));
        Assert.Equal("<<", tree.At(Assert.Single(tree.MergeKeys)));
    }
}
