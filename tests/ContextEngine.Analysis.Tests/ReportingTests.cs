using static ContextEngine.Analysis.Tests.Checks;

namespace ContextEngine.Analysis.Tests;

public class ReportingTests
{
    [Fact]
    public void A_comment_suppresses_its_codes_on_its_line_or_the_next() =>
        Expect(
            """
            a: ${x} # context-engine: ignore[unknown-key]
            b: ${x}
               ^^^^ unknown-key
            # context-engine: ignore[no-source, unknown-key]
            # context-engine: ignore[unknown-file]
            c: "${x} ${y.z}"
            d: ${x} # context-engine: ignore[no-source]
               ^^^^ unknown-key
            # context-engine: ignore[unknown-key]

            e: "${x} # context-engine: ignore[unknown-key]"
                ^^^^ unknown-key
            f: | # why not  #context-engine:ignore[ unknown-key ]
              one
              ${x}
            """
        );

    [Fact]
    public void The_configuration_sets_levels()
    {
        var levels = new Dictionary<string, Severity> { ["no-source"] = Severity.Error, ["unknown-key"] = Severity.Off };

        var found = Assert.Single(Of("a:\nb: ${x}", new() { Levels = levels }));

        Assert.Equal(("no-source", Severity.Error), (found.Code, found.Severity));
    }

    [Fact]
    public void A_file_shows_at_most_1000_diagnostics_with_errors_first()
    {
        var found = Of(string.Concat(Enumerable.Range(0, 1500).Select(i => $"k{i}:\n")) + "last: ${nothing}");

        Assert.Equal(["unknown-key", .. Enumerable.Repeat("no-source", 999)], found.Select(diagnostic => diagnostic.Code));
    }

    [Fact]
    public void Ambiguous_files_cause_no_follow_on_diagnostics() =>
        Expect(
            """
            # a.yml
            x: { _store: { client: KVS, key: "${a.y}" } }
            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ambiguous-file
            # a.yaml
            x: { _store: { client: KVS, key: "${a.y}" } }
            ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^ ambiguous-file
            # b.yml
            x: ${a.nothing}
            """
        );

    [Fact]
    public void A_duplicate_key_causes_no_diagnostics_about_its_missing_parts() =>
        Expect(
            """
            user:
              name:
            user:
            ^^^^ duplicate-key
              _load: { client: InMemory, key: user }
              mail:
            mail: ${app.user.mail}
            other: ${nothing}
                   ^^^^^^^^^^ unknown-key
            # b.yml
            x: ${app.anything}
            """
        );

    [Theory]
    [InlineData("user:\n  _load:\n    client:KVS\n    key: k\n  name:")]
    [InlineData("user:\n  _load:\n    client: KVS\n\tkey: k\n  name:")]
    [InlineData("user:\n  _load:\n    client: KVS\n\u3000\u3000key: k\n  name:")]
    [InlineData("user:\n  _load:\n    cli\n    key: k\n  name:")]
    [InlineData("id: 1\nuser:\n  _load:\n    client: KVS\n    key: \"k${id\n  name:")]
    [InlineData("id: 1\nuser:\n  _load: {client: KVS, key: ${id}}\n  name:")]
    [InlineData("user:\n<<<<<<< ours\n  a: 1\n=======\n  b: 1\n>>>>>>> theirs\nc: ${app.user.a}\nd: ${app.user.b}")]
    public void A_line_that_does_not_parse_gets_one_diagnostic(string text) =>
        Assert.Equal(["yaml-syntax"], Of($"{text}\n# b.yml\nx: ${{app.user.lost}}").Select(diagnostic => diagnostic.Code));

    [Fact]
    public void The_rest_of_a_broken_file_is_still_checked() =>
        Assert.Equal(["yaml-syntax", "unknown-key"], Of("a: b: c\nd: ${b.nothing}\n# b.yml\nx: 1").Select(diagnostic => diagnostic.Code));

    [Fact]
    public void Many_unknown_names_among_many_keys_stay_within_the_cap() =>
        Assert.Equal(1000, Of(string.Concat(Enumerable.Range(0, 20_000).Select(i => $"key{i}: ${{kye{i}x}}\n"))).Count);

    [Theory]
    [InlineData("nmae", "name")]
    [InlineData("NAME", "name")]
    [InlineData("team_ids", "team_id")]
    [InlineData("y", null)]
    [InlineData("address", null)]
    public void Only_a_similar_name_is_a_near_miss(string written, string nearest) =>
        Assert.Equal(nearest, NearestName.Among(["x", "game", "name", "team_id"], written));
}
