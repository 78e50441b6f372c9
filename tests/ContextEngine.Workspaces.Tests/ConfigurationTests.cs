using System.Text;
using ContextEngine.Analysis;
using ContextEngine.Manifests.Language;
using ContextEngine.Workspaces.Configuring;
using static ContextEngine.Workspaces.Tests.TestWorkspace;

namespace ContextEngine.Workspaces.Tests;

public sealed class ConfigurationTests
{
    private const string FullExample = """
        {
          // 設定
          "$schema": "x", /* both kinds of comment */
          "manifests": [".",],
          "rules": { "unmapped-key": "off", "no-source": "error" },
          "stores": { "Accounts": "db" },
          "defaultProfile": "b",
          "profiles": { "a": { "inputs": { "app.one": 1 } }, "b": { "inputs": { "app.two": 2 } }, },
        }
        """;

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void It_is_read_with_comments_and_trailing_commas_in_any_encoding_with_a_BOM(string encodingName)
    {
        using var workspace = new TestWorkspace(("app.yml", ValidManifest));
        var encoding = Encoding.GetEncoding(encodingName);
        workspace.Write("context-engine.json", [.. encoding.Preamble, .. encoding.GetBytes(FullExample.ReplaceLineEndings("\r\n"))]);
        var configuration = workspace.Index().Sets[0].Configuration;
        Assert.Empty(configuration.Errors);
        Assert.Equal("b", configuration.DefaultProfile.Name);
        Assert.Equal(ClientKind.Db, configuration.Stores["Accounts"]);
        Assert.Equal([Severity.Off, Severity.Error], configuration.AnalysisOptions.Levels.Values);
        Assert.Equal(["app.one", "app.two"], configuration.AnalysisOptions.Inputs.Order());
    }

    [Theory]
    [InlineData("""{"日本": 1, "x": 1}""", "\"日本\"", "Unknown field `日本`. Use one of: manifests,")]
    [InlineData("""{/* 😀 */ "manifest": []}""", "\"manifest\"", "Did you mean `manifests`?")]
    [InlineData("""{"rules": {}}, "stores": {}}""", ",", "there is text after the closing brace")]
    [InlineData("```json\n{}\n```", "`", "there is a Markdown code fence")]
    [InlineData("""{"manifests": "m"}""", "\"m\"", "`manifests` must be a list, but is a string.")]
    [InlineData("""{"manifests": [".", "gone"]}""", "\"gone\"", "`manifests[1]` names \"gone\", which does not exist.")]
    [InlineData("""{"manifests": ["*.yml"]}""", "\"*.yml\"", "patterns are not supported")]
    [InlineData("""{"manifests": ["a\u0000"]}""", "\"a\\u0000\"", "is not a valid path")]
    [InlineData("""{"rules": {"no-sorce": "off"}}""", "\"no-sorce\"", "Did you mean `no-source`?")]
    [InlineData("""{"rules": {"no-source": "warn"}}""", "\"warn\"", "`rules.no-source` cannot be \"warn\".")]
    [InlineData("""{"stores": {"A": "Redis"}}""", "\"Redis\"", "Use one of: InMemory")]
    [InlineData("""{"rules": {}, "rules": {}}""", "\"rules\"", "Duplicate field `rules`")]
    [InlineData("""{"defaultProfile": "locl", "profiles": {"local": {}}}""", "\"locl\"", "Did you mean `local`?")]
    [InlineData("""{"profiles": {"p": []}}""", "[", "`profiles.p` must be an object")]
    [InlineData("""{"profiles": {"p": {"kvs": {"uri": "x"}}}}""", "\"uri\"", "Unknown field `profiles.p.kvs.uri`. Did you mean `url`?")]
    [InlineData("""{"profiles": {"p": {"kvs": {}}}}""", "{", "has no `url`")]
    [InlineData("""{"profiles": {"p": {"timeoutSeconds": 0}}}""", "0", "`profiles.p.timeoutSeconds` must be a number of seconds above 0")]
    [InlineData("""{"profiles": {"p": {"timeoutSeconds": 1e999}}}""", "1e999", "at most 86400")]
    [InlineData("""{"profiles": {"p": {"env": {"A": {}}}}}""", "{", "`profiles.p.env.A` must be a string")]
    [InlineData("[]", "[", "must be a JSON object")]
    [InlineData("{\"rules\": {}\n \"stores\": {}}", "\"", "after `rules`: a comma or colon is missing")]
    [InlineData("{\"defaultProfile\": 'a'}", "'", "in `defaultProfile`: this kind of quote is not allowed")]
    [InlineData("{\"manifests\": [\"C:\\work\"]}", "w", "the escape sequence is invalid")]
    [InlineData("{\"rules\": {}\n", "}", "the file ends too early")]
    [InlineData("{\n<<<<<<< HEAD\n}", "<", "merge conflict marker")]
    [InlineData("{\u3000}", "\u3000", "full-width")]
    [InlineData("{\"a\": \"\\ud800\"}", "\"", "not valid Unicode")]
    public void An_error_is_reported_at_its_position_and_names_its_field(string text, string marked, string message)
    {
        using var workspace = new TestWorkspace(("context-engine.json", text));
        var diagnostic = workspace.Index().Configurations[0].Diagnostics[0];
        Assert.Equal(marked, text[diagnostic.Span.Start..diagnostic.Span.End]);
        Assert.Contains(message, diagnostic.FullMessage);
    }

    [Fact]
    public void Invalid_UTF_8_is_one_diagnostic()
    {
        using var workspace = new TestWorkspace();
        workspace.Write("context-engine.json", Encoding.Latin1.GetBytes("{\n// café\n\"x\": 1}"));
        var diagnostic = Assert.Single(workspace.Index().Configurations[0].Diagnostics);
        Assert.Equal((1, true), (diagnostic.Location.Start.Line, diagnostic.Message.Contains("Latin-1")));
    }

    [Fact]
    public void Truncated_or_corrupted_text_never_throws_or_gives_a_span_out_of_range()
    {
        using var workspace = new TestWorkspace();
        for (var at = 0; at < FullExample.Length; at++)
        {
            foreach (
                var text in new[]
                {
                    FullExample[..at],
                    FullExample.Remove(at, 1),
                    FullExample.Insert(at, "\ud83d"),
                    FullExample.Insert(at, "\r"),
                }
            )
            {
                var configuration = ConfigurationReader.Read(workspace.PathOf("context-engine.json"), new(text));
                Assert.All(configuration.Errors, error => Assert.True(0 <= error.Span.Start && error.Span.End <= text.Length, text));
            }
        }
    }

    [Fact]
    public void Variables_come_from_the_process_then_the_file_then_the_profile()
    {
        Environment.SetEnvironmentVariable("CE_LAYER_A", "process");
        Environment.SetEnvironmentVariable("CE_LAYER_B", "process");
        using var workspace = new TestWorkspace(
            ("m/app.yml", ValidManifest),
            ("conf/.env", "CE_LAYER_B=file\nC=file\nSECONDS=2.5\n"),
            (
                "context-engine.json",
                """
                {"profiles": {"p": {
                  "envFile": "conf/.env", "fileRoot": "data/${env:C}", "timeoutSeconds": "${env:SECONDS}",
                  "env": {"CE_LAYER_A": null, "C": "profile", "D": "${env:CE_LAYER_B}+${env:C}", "PORT": 5432},
                  "inputs": {"app.id": ["${env:CE_LAYER_A}", {"d": "${env:D}:${env:PORT}"}, "${app.id}", 12345678901234567890]}}}}
                """
            )
        );
        var profile = ProfileResolver.Resolve(workspace.Index().Sets[0], null);
        Assert.Equal("""["process",{"d":"file+profile:5432"},"${app.id}",12345678901234567890]""", profile.Inputs["app.id"].ToString());
        Assert.Equal((workspace.PathOf("data/profile"), TimeSpan.FromSeconds(2.5)), (profile.FileRoot, profile.Timeout));
    }

    [Theory]
    [InlineData("""{"p": {"kvs": {"url": "${env:CE_UNSET}"}}}""", null, "json:2:23: `profiles.p.kvs.url` needs the variable CE_UNSET")]
    [InlineData("""{"p": {"kvs": {"url": "http://:hunter2@x"}}}""", null, "`profiles.p.kvs.url` cannot be used.")]
    [InlineData("""{"p": {"envFile": "gone.env"}}""", null, "gone.env does not exist")]
    [InlineData("""{"p": {"memory": {"x": "${env:A"}}}""", null, "without a name and a closing brace")]
    [InlineData("""{"p": {}, "q": {}}""", null, "several profiles")]
    [InlineData("""{"p": {}}""", "prod", "There is no profile `prod`.")]
    public void A_profile_that_cannot_be_used_says_why(string profiles, string name, string message)
    {
        using var workspace = new TestWorkspace(("app.yml", ValidManifest), ("context-engine.json", $"{{\"profiles\":\n{profiles}}}"));
        var error = Assert.Throws<ConfigurationException>(() => ProfileResolver.Resolve(workspace.Index().Sets[0], name));
        Assert.Contains(message, error.Message);
        Assert.DoesNotContain("hunter2", error.Message + error.Help);
    }
}
