using ContextEngine.Analysis;
using ContextEngine.Analysis.Tests;
using ContextEngine.Editor.Fixes;

namespace ContextEngine.Editor.Tests;

public class ListFixTests
{
    private const string Load = "client: Db, connection: 'sqlite:schema.sql', table: t, where: team = 1";
    private const string Schema = "\n# schema.sql\nCREATE TABLE t (id INTEGER PRIMARY KEY, team INTEGER);";

    [Theory]
    [InlineData("ambiguous-row", $"a:\n  _load: {{ {Load}, pick: id‹, many: true› }}")]
    [InlineData("ambiguous-row", $"a:\n  _state: {{ type: list }}\n  _load: {{ {Load}, pick: id‹, many: true› }}")]
    [InlineData(
        "ambiguous-row",
        $"a:\n  _load: {{ {Load}, map: {{ ids: id }} }}\n  ids:\n‹    _load:\n      many: true\n      pick: id\n›    _state: {{ type: list }}"
    )]
    [InlineData(
        "ambiguous-row",
        "a:\n  _store: { client: KVS, key: 'a:${t_id}', ttl: 5 }\n"
            + "  _load: { client: Db, connection: 'sqlite:schema.sql', table: t, pick: team‹, where: \"id = ${app.t_id}\"› }\n"
            + "t_id: { _load: { client: InMemory, key: id } }"
    )]
    [InlineData("type-mismatch", "a:\n  _load: { client: Env, pick: A }\n  _state:\n    type: integer‹\n    convert: true›")]
    public void The_first_fix_inserts_the_marked_text(string code, string text)
    {
        var parts = (text + Schema).Split('‹', '›');
        var before = new Fixture(parts[0] + parts[2]);
        var diagnostic = SetAnalysis.Of(before.Set, before.Options()).DiagnosticsAt(0).First(found => found.Code == code);
        before.AssertBecomes([QuickFixes.For(before.Set, before["app.yml"], diagnostic)[0].Edits], new(string.Concat(parts)));
    }
}
