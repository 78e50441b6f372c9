using System.Text.RegularExpressions;

namespace ContextEngine.Cli.Tests.Generating;

public sealed class DocsTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_key_has_its_description_its_sources_and_links_to_its_neighbours()
    {
        var page = Sets.Printed(Sets.Library, "docs", "--title", "Library");

        Assert.Contains("\n# Library\n\n## library.yml\n\nA lending library", page);
        Assert.Contains("```mermaid\nflowchart LR\n", page);
        Assert.Contains(
            """
            ### reader.loan_days

            How long this reader may keep a book.

            - **Type:** `integer`
            - **Default:** `21`
            - **Store:** KVS, a field of [reader](#reader)
            - **Load:** Db, column `loan_days`, from [reader](#reader)
            - **Effects:** `select<readers>` `kvs<reader:*>` `memory<card_number>` `write<kvs:reader:*>`
            - **Needs:** [request.card](#requestcard)
            - **Needed by:** [receipt](#receipt)
            """,
            page
        );
    }

    [Fact]
    public void Headings_with_the_same_anchor_are_numbered()
    {
        _folder.Write("a.yml", "b:\n  c: 1\nbc:\n  _state: { deprecated: Use b.c., default: 1 }\nd: ${bc}");

        var page = Sets.Printed(_folder.Path, "docs");
        Assert.Contains("**Needs:** [a.bc](#abc-1)", page);
        Assert.Contains("### a.bc\n\n> **Deprecated.** Use b.c.\n", page);
    }

    [Fact]
    public void Descriptions_stay_text()
    {
        _folder.Write("a.yml", "# <img src=x onerror=y> [run](command:x) ```\n#\n# # Title\n# - *one*\nb:\n  _state: { type: map }");

        Assert.Contains(
            "\n\\<img src=x onerror=y\\> \\[run\\](command:x) \\`\\`\\`\n\n\\# Title\n\n- \\*one\\*\n",
            Sets.Printed(_folder.Path, "docs")
        );
    }

    [Theory]
    [InlineData("docs")]
    [InlineData("graph")]
    [InlineData("graph --format json")]
    [InlineData("types --lang csharp")]
    [InlineData("types --lang typescript")]
    [InlineData("types --lang python")]
    [InlineData("types --lang json-schema")]
    public void No_secret_is_printed(string line)
    {
        _folder.Write(
            "a.yml",
            """
            # password: hidden1
            password: hidden2
            # Was postgres://app:hidden3@db/app before.
            url: postgres://app:hidden4@db/app
            pin:
              _state: { secret: true, default: hidden5, deprecated: "See https://u:hidden6@example.com" }
            accounts: [{ name: a, api_key: hidden7 }]
            row:
              _store: { client: HTTP, url: "https://example.com/?token=hidden8", headers: { Authorization: Bearer hidden9 } }
              _load: { client: Db, connection: { host: db, password: hidden10 }, table: t, map: { a: a } }
            access_token:
              _load: { client: State, key: hidden11 }
            """
        );

        var output = Sets.Printed(_folder.Path, line.Split(' '));
        Assert.Contains("accounts", output);
        Assert.Empty(Regex.Matches(output, @"hidden\d+"));
    }

    [Theory]
    [InlineData("docs")]
    [InlineData("types")]
    public void Nothing_is_generated_from_a_broken_file(string command)
    {
        _folder.Write("a.yml", "b:\n  _state: { type: map }\nb: 2");

        var outcome = CommandLine.Run(_folder.Path, command);
        Assert.Equal((1, ""), (outcome.Status, outcome.Out));
        Assert.Contains("a.yml:3 cannot be parsed", outcome.Error);
    }
}
