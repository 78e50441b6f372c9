using ContextEngine.Analysis.Graph;
using ContextEngine.Analysis.Tests;
using ContextEngine.Editor.Cards;
using ContextEngine.Editor.Completion;
using ContextEngine.Editor.Hover;
using ContextEngine.Editor.Sources;

namespace ContextEngine.Editor.Tests;

/// <summary>Completion, hover and go to definition for APIs, data files, variables, connections and inputs.</summary>
public sealed class SourceFeatureTests
{
    private const string Sources = """

        base: https://api.example
        # context-engine.json
        { "apis": { "${app.base}": "openapi.yaml" },
          "profiles": { "local": { "envFile": ".env", "connections": { "main": "${env:DB_URL}" } } } }
        # .env
        TOKEN=hunter2
        PEM=-----BEGIN
        hunter2Hunter2
        hunter2Last==
        # data/site.json
        { "banner": "hunter2", "limits": { "users": 5 }, "with space": 1 }
        # openapi.yaml
        openapi: 3.0.3
        paths:
          /login: { post: {} }
          /orgs: { get: {} }
          /orgs/{org}/flags:
            get:
              summary: The flags of one organisation.
              responses:
                200:
                  content:
                    application/json:
                      schema:
                        required: [owner]
                        properties:
                          seats: { type: integer, nullable: true, deprecated: true, description: Paid seats. }
                          owner: { properties: { name: { type: string } } }
        """;

    private const string Flags = "client: HTTP\n    url: ${app.base}/orgs/7/flags\n    map:\n      b: ";

    [Theory]
    [InlineData("client: Env\n    map:\n      b: ‸", "TOKEN, PEM, DB_URL", "b: TOKEN\n")]
    [InlineData("client: Env\n    map: { b: TO‸X }", "TOKEN, PEM, DB_URL", "{ b: TOKEN }")]
    [InlineData("client: File\n    key: ‸", "data/", "key: data/\n")]
    [InlineData("client: File\n    key: da‸/site.json", "data", "key: data/site.json\n")]
    [InlineData("client: File\n    key: 'data/s‸.json'", "site.json", "key: 'data/site.json'\n")]
    [InlineData("client: File\n    key: data/site.json\n    map:\n      b: ‸", "banner, limits, with space", "b: banner\n")]
    [InlineData(Flags + "‸", "seats, owner", "b: seats\n")]
    [InlineData(Flags + "owner.‸", "name", "b: owner.name\n")]
    [InlineData(Flags + "ow‸.name", "seats, owner", "b: seats.name\n")]
    [InlineData("client: HTTP\n    url: ‸", "${app.base}/", "url: ${app.base}/\n")]
    [InlineData("client: HTTP\n    url: ${app.base}/‸", "orgs, orgs/{org}/flags", "url: ${app.base}/orgs\n")]
    [InlineData("client: HTTP\n    url: ${app.base}/or‸/7/flags", "orgs", "url: ${app.base}/orgs/7/flags\n")]
    [InlineData("client: HTTP\n    url: \"${app.base}/orgs/‸\"", "{org}/flags", "url: \"${app.base}/orgs/${org}/flags\"\n")]
    [InlineData("client: HTTP\n    url: ${app.base}/orgs/${app.base}/f‸", "flags", "/orgs/${app.base}/flags\n")]
    public void Completion_offers_the_names_of_the_source(string load, string labels, string afterFirst)
    {
        var fixture = Load(load);

        var items = Completions.At(fixture.Set, fixture.CursorManifest, fixture.Cursor, sources: fixture.Options().Sources).Items;

        Assert.Equal(labels, string.Join(", ", items.Select(item => item.Label)));
        Assert.Contains(afterFirst, fixture.CursorManifest.Text.Replace(items[0].Span, items[0].Text).Content);
        Assert.All(items, item => Assert.DoesNotContain("hunter2", item.Detail + PlainTextWriter.Write(item.Documentation ?? new())));
    }

    [Theory]
    [InlineData(Flags + "se‸ats", "seats: integer  # optional, nullable", "Deprecated", "Paid seats.", "GET /orgs/{org}/flags")]
    [InlineData(Flags + "owner.na‸me", "name: string")]
    [InlineData("client: HTTP\n    url: ${app.base}/orgs/7/fl‸ags", "GET /orgs/{org}/flags", "The flags of one organisation.")]
    [InlineData("client: File\n    key: data/site.json\n    map: {b: ban‸ner}", "banner: string", "data/site.json")]
    public void Hover_describes_a_field_or_a_path(string load, params string[] parts)
    {
        var fixture = Load(load);

        var hover = Hovers.At(DependencyGraph.Of(fixture.Set), fixture.CursorManifest, fixture.Cursor, fixture.Options().Sources);

        var text = PlainTextWriter.Write(hover.Value.Card);
        Assert.All(parts, part => Assert.Contains(part, text));
        Assert.DoesNotContain("hunter2", text);
    }

    [Theory]
    [InlineData("client: Db\n    connection: ma‸in", "context-engine.json", "main")]
    [InlineData("client: HTTP\n    url: ${app.base}/orgs/7/fl‸ags", "openapi.yaml", "/orgs/{org}/flags")]
    [InlineData("client: File\n    key: data/si‸te.json", "data/site.json", "")]
    [InlineData("client: Env\n    map: {b: TO‸KEN}", ".env", "TOKEN")]
    public void Go_to_definition_leads_to_the_file_that_defines_the_name(string load, string file, string name)
    {
        var fixture = Load(load);

        var target = SourceDefinitions.At(fixture.Options().Sources, SourceSite.At(fixture.CursorManifest, fixture.Cursor)).Target;

        Assert.Equal((file, name), (FixtureSources.FileNameOf(target), fixture.TextOf(file)[target.Span].ToString()));
    }

    [Theory]
    [InlineData("""{"profiles": {"a": {"inputs": {‸}}}}""", """{"app.id": }""")]
    [InlineData("""{"profiles": {"a": {"inputs": {"a‸p": 1}}}}""", """{"app.id": 1}""")]
    [InlineData("""{"profiles": {"a": {"inputs": {"ap‸""", """{"app.id": """)]
    [InlineData("""{"profiles": {/* } */ "a": {"env": {}, "inputs": {"app.id": {"x": [1, 2]}, ap‸}}}}""", """, "app.name": }""")]
    [InlineData("""{"profiles": {"a": {"inputs": {"app.id": "‸"}}}}""", null)]
    [InlineData("""{"profiles": {"a": {"inputs": { // ‸""", null)]
    [InlineData("""{"profiles": {"a": {"memory": {‸}}}}""", null)]
    public void A_profiles_inputs_are_completed_with_request_inputs_first(string json, string afterFirst)
    {
        var fixture = new Fixture($"name: Ada\nid:\n# context-engine.json\n{json}");
        var text = fixture.TextOf(fixture.CursorFile);

        var items = InputSuggestions.At(text, fixture.Cursor, [fixture.Set]).Items;

        if (afterFirst is null)
            Assert.Empty(items);
        else
            Assert.Contains(afterFirst, text.Replace(items[0].Span, items[0].Text).Content);
    }

    private static Fixture Load(string properties) => new($"a:\n  _load:\n    {properties}\n  b:{Sources}");
}
