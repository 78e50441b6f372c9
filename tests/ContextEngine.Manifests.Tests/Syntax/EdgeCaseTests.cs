using ContextEngine.Manifests.Syntax;
using static ContextEngine.Manifests.Tests.Syntax.Trees;

namespace ContextEngine.Manifests.Tests.Syntax;

/// <summary>The corners of YAML 1.2 in which YamlDotNet differs from the standard.</summary>
public class EdgeCaseTests
{
    [Theory]
    [InlineData("note: |+\n    \nnext: 1\n", "{note: \n, next: 1}")]
    [InlineData("note: |+\n    ", "{note: \n}")]
    [InlineData("notes:\n- |+\n  \n\n- end\n", "{notes: [\n\n, end]}")]
    [InlineData("note: |\n  hello\n     ", "{note: hello\n   \n}")]
    [InlineData("note: |\n  hello", "{note: hello}")]
    [InlineData("note: |2-\n     \n  hello\n\n", "{note:    \nhello}")]
    [InlineData("note:\n  |\n \n  \n  hello\n # end\n", "{note: \n\nhello\n}")]
    [InlineData("note: >\n  one\n  two\n \n  three\n    four\n  five\n\n", "{note: one two\nthree\n  four\nfive\n}")]
    [InlineData("note: >\n  \t\n  one\n", "{note: \t\none\n}")]
    [InlineData("flags:\n  ? red\n  ? green\n  blue: 1\n", "{flags: {red: ~, green: ~, blue: 1}}")]
    [InlineData("list:\n  - one\n\t\n    two\n  - [\n\t\n    three\n    ]\n", "{list: [one\ntwo, [three]]}")]
    [InlineData("list:\n  - a: 1\n\t\n    b: 2\n", "{list: [{a: 1, b: 2}]}")]
    [InlineData("text: \"one\\\n  \n  two\"\n", "{text: one\ntwo}")]
    [InlineData("%YAML 1.2 # note\n--- # first\na: 1\n", "{a: 1}")]
    public void Valid_text_has_the_value_that_the_standard_gives_it(string text, string shape)
    {
        Assert.Equal(shape, ParseValid(text).Root.Shape());
        Assert.Equal(shape, ParseValid(text.ReplaceLineEndings("\r\n")).Root.Shape());
    }

    [Theory]
    [InlineData("size: { width\n  : 3 }\n", "colon is not on the line of its key")]
    [InlineData("a: 1\n: 2\n", "no name")]
    [InlineData("note: |\n      \n  hello\n", "more spaces than the first line")]
    [InlineData("note: >\n\t\nnext: 1\n", "a tab as its indentation")]
    [InlineData("note: \"one\n\ttwo\"\n", "indented with a tab")]
    [InlineData("grid:\n  -\t- 1\n", "indented with a tab")]
    [InlineData("size: &shared\n!!map\n  width: 3\n", "tag or anchor")]
    [InlineData("```yaml\nname: shop\n", "Markdown code fence")]
    [InlineData("name: shop\n```\n", "Markdown code fence")]
    [InlineData("--- name: shop\n", "same line as `---`")]
    [InlineData("%YAML 1.2 strict\n---\na: 1\n", "must have a version and nothing else")]
    [InlineData("%YAML 1.2\n%YAML 1.1\n---\na: 1\n", "is repeated")]
    public void Rejected_text_gets_its_cause(string text, string cause)
    {
        var error = Assert.Single(Parse(text).Errors);
        Assert.Contains(cause, error.Message);
        if (error.Fix?.Edit is TextEdit(var span, var replacement))
            ParseValid(text[..span.Start] + replacement + text[span.End..]);
    }
}
