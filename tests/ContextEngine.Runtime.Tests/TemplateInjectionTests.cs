using ContextEngine.Manifests.Compile;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Runtime.Calls;
using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

public class TemplateInjectionTests
{
    private const string Hostile = "x' OR '1'='1 -- /* `";

    [Theory]
    [InlineData("a = ${v}", "a = <V>")]
    [InlineData("a = '${v}' and b like '%${v}_''s'", "a = <V> and b like <%V_'s>")]
    [InlineData("a = \"$<v>\"", "a = <V>")]
    [InlineData("\"it's\" = 'o''k' and `b'` = ${v}", "\"it's\" = 'o''k' and `b'` = <V>")]
    [InlineData("a like '${v}' escape '\\'", "a like <V> escape '\\'")]
    [InlineData("a = 'it\\'s ${v}'", "a = <it's V>")]
    [InlineData("a = N'${v}' or a LIKE'${v}'or 1", "a = <V> or a LIKE <V> or 1")]
    [InlineData("a = /* it's ${v} */${v} -- don't ${v}", "a =  <V>")]
    [InlineData("a = '${v}", "A quote or a comment in `where` is not closed.")]
    [InlineData("`${v}` = 1", "A placeholder in `where` cannot be used as a column name.")]
    public void A_condition_is_split_into_sql_and_values(string where, string expected) => Assert.Equal(expected, Split(where, "V"));

    [Fact]
    public void No_value_changes_the_sql_of_any_condition()
    {
        string[] pieces = ["'", "''", "\"", "`", "\\", "--", "/*", "*/", "\n", "${v}", "$<v>", "a", " ", "N", "=", "$"];
        var random = new Random(1);
        var withParameters = 0;
        for (var round = 0; round < Mutations.Rounds(3000); round++)
        {
            var where = string.Concat(random.GetItems(pieces, random.Next(1, 10)));
            var split = Split(where, "V");
            Assert.Equal(split.Replace("V", Hostile), Split(where, Hostile));
            Assert.DoesNotContain("${v}", split);
            if (split.Contains('V'))
                withParameters++;
        }
        Assert.InRange(withParameters, Mutations.Rounds(3000) / 10, Mutations.Rounds(3000));
    }

    [Theory]
    [InlineData("/books/${v}?q=${v}", "a/b?c#d&本", "/books/a%2Fb%3Fc%23d%26%E6%9C%AC?q=a%2Fb%3Fc%23d%26%E6%9C%AC")]
    [InlineData("/books?q=${v}&r=/${v}", "..", "/books?q=..&r=/..")]
    [InlineData("/books/${v}.json", "..", "/books/...json")]
    [InlineData("/books/${v}/cover", "..", null)]
    [InlineData("/books/.${v}", ".", null)]
    [InlineData("/books/${v}?all", "", null)]
    public void A_value_cannot_change_the_path_of_a_url(string path, string value, string sent)
    {
        using var web = new WebServer(_ => new(200, "1"));
        using var app = new Service($"base: {web.Url}\nv:\nx:\n  _load: {{client: HTTP, url: '${{base}}{path}'}}")
        {
            Inputs = { ["app.v"] = value },
        };
        Assert.Equal(sent is null ? "LoadFailed ClientError" : "1", app.Get("app.x"));
        Assert.Equal(sent, web.Requests.SingleOrDefault()?.Target);
    }

    [Fact]
    public void A_header_with_a_line_break_is_not_sent()
    {
        using var web = new WebServer(_ => new(200, "1"));
        using var app = new Service($"v:\nx:\n  _load: {{client: HTTP, url: '{web.Url}', headers: {{X-Card: '${{v}}'}}}}");
        app.Inputs["app.v"] = "1\r\nX-Admin: yes";
        Assert.Equal("LoadFailed ClientError", app.Get("app.x"));
        Assert.Empty(web.Requests);
    }

    [Theory]
    [InlineData("open/${v}.json", "a", "1")]
    [InlineData("${v}", "open/a.json", "1")]
    [InlineData("open/${v}.json", "../closed", "LoadFailed ClientError")]
    [InlineData("open/${v}/closed.json", "..", "LoadFailed ClientError")]
    [InlineData("${v}closed.json", "open\\..\\", "LoadFailed ClientError")]
    [InlineData("${v}", "open/../closed.json", "LoadFailed ClientError")]
    public void A_value_cannot_lead_to_another_file(string key, string value, string expected)
    {
        using var app = new Service($"v:\nx:\n  _load: {{client: File, key: '{key}'}}", ("open/a.json", "1"), ("closed.json", "2"));
        app.Inputs["app.v"] = value;
        Assert.Equal(expected, app.Get("app.x"));
    }

    private static string Split(string where, string value)
    {
        var yaml = $"v:\nx: {System.Text.Json.JsonSerializer.Serialize(where)}";
        var template = (Template)
            ManifestCompiler.Compile("app.yml", SyntaxTree.Parse(new Manifests.Text.SourceText(yaml))).Root.Child("x").Default;
        try
        {
            var parts = WhereClause.Split(template, new(template.Placeholders, Array.ConvertAll(template.Placeholders, _ => (Value)value)));
            return string.Concat(parts.Select(part => part is SqlValue parameter ? $"<{parameter.Value.Text}>" : ((SqlText)part).Sql));
        }
        catch (ClientException exception)
        {
            return exception.Message;
        }
    }
}
