namespace ContextEngine.Analysis.Tests;

/// <summary>The rules that compare <c>HTTP</c> blocks with an OpenAPI document.</summary>
public class ApiRuleTests
{
    private const string Paths = """

        base: https://api.example
        id: 7
        # context-engine.json
        { "apis": { "${app.base}": "openapi.yaml", "https://api.example/v1/": "openapi.yaml", "https://api.example/v1/orgs": "openapi.yaml" } }
        # openapi.yaml
        openapi: 3.1
        servers: [{ url: "https://api.example/{version}", variables: { version: { default: v1 } } }]
        paths:
          /orgs/{org}/flags: { get: {} }
          /orgs/{org}/invoices: { post: {} }
          /reports/{id}.json: { get: {} }
          /files/{path}: { get: {} }
          /status/live: { get: {} }
          /jobs: { servers: [{ url: /internal }], get: { servers: [{ url: /batch }] } }
          /shared: { $ref: "other.yaml#/paths/shared" }
        """;

    private const string Components = """
        components:
          schemas:
            Named: { type: object, properties: { name: { type: string, required: true } } }
            Node: { properties: { name: { type: string }, next: { $ref: "#/components/schemas/Node" } } }
            Generated: { properties: { payload: true, blank: null, maximum: { maxLength: 9007199254740991, exclusiveMinimum: 0 } } }
            Alias: { $ref: "#/components/schemas/Named" }
            Ping: { $ref: "#/components/schemas/Pong" }
            Pong: { $ref: "#/components/schemas/Ping" }
            Loop: { allOf: [{ $ref: "#/components/schemas/Loop" }] }
            Inner: { properties: { a: { $ref: "#/components/schemas/Inner/properties/b" }, b: { $ref: "#/components/schemas/Inner/properties/a" } } }
            Through: { $ref: "#/components/schemas/Through/properties/a" }
        """;

    [Theory]
    [InlineData("${app.base}/orgs/${app.id}/flags", null, null)]
    [InlineData("${app.base}/orgs/7/flags/?all=${app.id}", null, null)]
    [InlineData("${app.base}/v1/orgs/7/flags", null, null)]
    [InlineData("https://api.example/v1/orgs/7/flags", null, null)]
    [InlineData("https://api.example/v1/status/live", null, null)]
    [InlineData("${app.base}/status/${app.id}", null, null)]
    [InlineData("${app.base}/reports/${app.id}.json", null, null)]
    [InlineData("${app.base}/files/docs/readme.md", null, null)]
    [InlineData("${app.base}/shared", null, null)]
    [InlineData("${app.base}/internal/jobs", null, null)]
    [InlineData("${app.base}/batch/jobs", null, null)]
    [InlineData("https://api.example/v10/anything", null, null)]
    [InlineData("${app.base}${app.id}/anything", null, null)]
    [InlineData("${app.base}/org/${app.id}/flags", "org", "orgs")]
    [InlineData("${app.base}/v1/orgs/7/flgas", "flgas", "flags")]
    [InlineData("${app.base}/orgs/7/members", "members", null)]
    [InlineData("${app.base}/reports/${app.id}.csv", "${app.id}.csv", null)]
    [InlineData("${app.base}/orgs/7", "orgs/7", null)]
    [InlineData("${app.base}/orgs/7/invoices", "orgs/7/invoices", null)]
    public void A_url_must_match_a_path_that_allows_get(string url, string at, string fix) =>
        SourceRuleTests.AssertFinds(
            $"a:\n  _load: {{client: HTTP, url: '{url}'}}{Paths}",
            "unknown-endpoint",
            at is null ? null : "Warning",
            at,
            fix
        );

    [Theory]
    [InlineData("{ $ref: '#/components/schemas/Alias' }", "name", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Alias' }", "nmae", "nmae", "name")]
    [InlineData("{ type: array, items: { $ref: '#/components/schemas/Named' } }", "nmae", "nmae", "name")]
    [InlineData("{ $ref: '#/components/schemas/Node' }", "next.next.name", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Node' }", "next.next.nmae", "nmae", "name")]
    [InlineData("{ properties: { is_on_by_day: {} } }", "isOnByDay", "isOnByDay", "is_on_by_day")]
    [InlineData("{ properties: { name: { type: string } } }", "name.first", "first", null)]
    [InlineData("{ allOf: [{ $ref: '#/components/schemas/Named' }, { properties: { age: {} } }] }", "age", null, null)]
    [InlineData("{ allOf: [{ $ref: '#/components/schemas/Named' }, { description: Only text. }] }", "age", "age", null)]
    [InlineData("{ oneOf: [{ $ref: '#/components/schemas/Named' }, { properties: { age: {} } }] }", "age", null, null)]
    [InlineData("{ anyOf: [{ $ref: '#/components/schemas/Named' }, { type: 'null' }] }", "age", "age", null)]
    [InlineData("{ anyOf: [{ $ref: '#/components/schemas/Named' }, { type: object }] }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Named', properties: { age: {} } }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Generated' }", "payload.any", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Generated' }", "maximun", "maximun", "maximum")]
    [InlineData("{ type: object }", "age", null, null)]
    [InlineData("{ nullable: true }", "age", null, null)]
    [InlineData("{ properties: { name: {} } }", "name.first", null, null)]
    [InlineData("{ properties: { name: {}, age: true } }", "age", null, null)]
    [InlineData("{ properties: { name: {}, age: { type: file, minimum: low } } }", "age", null, null)]
    [InlineData("{ properties: { name: {} }, required: [age] }", "age", null, null)]
    [InlineData("{ properties: { name: {} }, additionalProperties: true }", "age", null, null)]
    [InlineData("{ properties: { name: {} }, additionalProperties: { type: integer } }", "age", null, null)]
    [InlineData("{ properties: { name: {} }, additionalProperties: false }", "age", "age", null)]
    [InlineData("{ properties: { name: {} }, discriminator: { propertyName: name } }", "age", null, null)]
    [InlineData("{ allOf: [{ $ref: '#/components/schemas/Named' }, { $ref: 'more.yaml#/Age' }] }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Absent' }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Ping' }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Loop' }", "age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Inner' }", "a.age", null, null)]
    [InlineData("{ $ref: '#/components/schemas/Through' }", "age", null, null)]
    public void A_field_is_reported_only_if_no_response_can_have_it(string schema, string source, string at, string fix)
    {
        foreach (var version in new[] { "3.0.3", "3.1.0" })
            SourceRuleTests.AssertFinds(Project(version, schema, source), "unknown-field", at is null ? null : "Warning", at, fix);
    }

    [Theory]
    [InlineData("{ type: integer }", "float", null)]
    [InlineData("{ type: number }", "integer", null)]
    [InlineData("{ type: string }", "datetime", null)]
    [InlineData("{ type: [string, integer] }", "integer", null)]
    [InlineData("{ oneOf: [{ type: string }, {}] }", "integer", null)]
    [InlineData("{ type: [integer, 'null'] }", "string", "integer")]
    [InlineData("{ type: string, format: date-time }", "integer", "datetime")]
    [InlineData("{ $ref: '#/components/schemas/Named' }", "list", "map")]
    public void A_declared_type_is_compared_with_the_field(string schema, string type, string fix) =>
        SourceRuleTests.AssertFinds(
            Project("3.1.0", $"{{ properties: {{ age: {schema} }} }}", "age", $"\n    _state: {{type: {type}}}"),
            "type-mismatch",
            fix is null ? null : "Warning",
            type,
            fix
        );

    [Theory]
    [InlineData("openapi.yaml", "openapi: 3.0.3\npaths: [", "cannot be read")]
    [InlineData("openapi.yaml", "swagger: '2.0'", "Swagger 2")]
    [InlineData("openapi.yaml", "title: Something else", "no `openapi: 3.x`")]
    [InlineData("openapi.yaml", "openapi: 3.9.0", "unsupported")]
    [InlineData("openapi.json", "{ \"openapi\": \"3.0.3\" \"paths\": {} }", "comma")]
    [InlineData("openapi.json", "[]", "not OpenAPI 3")]
    public void A_damaged_document_gets_one_diagnostic_and_other_rules_go_on(string name, string text, string cause)
    {
        var found = Checks.Of(
            $$"""
            a:
              _load: {client: HTTP, url: "https://h/one"}
            b:
              _load: {client: HTTP, url: "https://h/two/${app.absent}"}
            # context-engine.json
            { "apis": { "https://h": "{{name}}" } }
            # {{name}}
            {{text}}
            """
        );

        Assert.Equal(
            [("app.yml", "unknown-key"), (name, "invalid-source")],
            found.Select(each => (FixtureSources.FileNameOf(each.Location), each.Code))
        );
        Assert.Contains(cause, found[1].Message);
    }

    private static string Project(string version, string schema, string source, string state = "") =>
        $$"""
            a:
              _load: {client: HTTP, url: "https://h/me", map: {b: {{source}} } }
              b:{{state}}
            # context-engine.json
            { "apis": { "https://h": "openapi.yaml" } }
            # openapi.yaml
            openapi: {{version}}
            paths:
              /{other}:
                get: { responses: { 200: { content: { application/json: { schema: { type: string } } } } } }
              /me:
                get:
                  responses:
                    200: { content: { application/json: { schema: {{schema}} } } }
                    default: { content: { application/json: { schema: { properties: { age: {}, nmae: {} } } } } }
            {{Components}}
            """;
}
