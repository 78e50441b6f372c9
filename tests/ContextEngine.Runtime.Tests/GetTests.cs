namespace ContextEngine.Runtime.Tests;

public class GetTests
{
    [Fact]
    public void A_cold_field_is_loaded_and_written_through_once()
    {
        using var app = Library.Open();
        Assert.Equal("'Ingrid'", app.Get("app.reader.name"));
        Assert.Equal("store-read load store-write", app.Calls);
        Assert.Equal("{'name':'Ingrid','home':{'town':'Bergen'}}", app.Stored("reader:1"));
        Assert.Equal("'Bergen'", app.Get("app.reader.home.town"));
        Assert.Equal("", app.Calls);
        Assert.Equal("'Ingrid'", app.NextRequest().Get("app.reader.name"));
        Assert.Equal("store-read", app.Calls);
    }

    [Fact]
    public void Stored_fields_win_and_defaults_fill_the_rest_without_being_stored()
    {
        using var app = Library.Open();
        app.Store("reader:1", "{'name':'Inga','extra':1}");
        Assert.Equal(
            "{'name':'Inga','extra':1,'home':{'town':'Bergen','country':'NO'},'pin':'1111','language':'nb'}",
            app.Get("app.reader")
        );
        Assert.Equal("{'name':'Inga','extra':1,'home':{'town':'Bergen'}}", app.Stored("reader:1"));
    }

    [Fact]
    public void A_stored_null_is_a_hit()
    {
        using var app = Library.Open(card: 2);
        Assert.Equal("null", app.Get("app.reader.home.town"));
        Assert.Equal("null", app.NextRequest().Get("app.reader.home.town"));
        Assert.Equal("store-read", app.Calls);
    }

    [Fact]
    public void A_key_that_the_map_does_not_cover_runs_no_load()
    {
        using var app = Library.Open();
        Assert.Equal("'nb'", app.Get("app.reader.language"));
        Assert.Equal("miss", app.Get("app.reader.shelf"));
        Assert.Equal("store-read", app.Calls);
    }

    [Fact]
    public void A_load_that_failed_is_not_run_again_for_a_sibling()
    {
        using var app = Library.Open(card: 9);
        Assert.Equal("LoadFailed NotFound", app.Get("app.reader.name"));
        Assert.Equal("LoadFailed NotFound", app.Get("app.reader.pin"));
        Assert.Equal(("", "app.reader.pin"), (app.Calls, app.Error.Key));
    }

    [Fact]
    public void A_record_with_only_separately_loaded_children_is_a_miss_and_their_fields_are_not_overwritten()
    {
        using var app = new Service(
            """
            book:
              _store: {client: KVS, key: book}
              _load: {client: File, key: book.json}
              title:
              cover:
                _load: {key: cover.json}
            """,
            ("book.json", """{"title": "Sult", "cover": "old"}"""),
            ("cover.json", "\"new\"")
        );
        Assert.Equal("'new'", app.Get("app.book.cover"));
        Assert.Equal("{'cover':'new','title':'Sult'}", app.NextRequest().Get("app.book"));

        app.Delete("app.book");
        Assert.Equal("'Sult'", app.NextRequest().Get("app.book.title"));
        Assert.Equal("'new'", app.NextRequest().Get("app.book.cover"));
    }

    [Fact]
    public void A_stored_leaf_is_one_value_even_if_it_is_an_object()
    {
        using var app = new Service(
            """
            book:
              _store: {client: KVS, key: book}
              _load: {client: File, key: book.json, map: {tags: tags, title: title}}
              tags:
              title:
            """,
            ("book.json", """{"title": "Sult", "tags": {"a": 1}}""")
        );
        app.Store("book", "{'tags':{'b':2}}");
        Assert.Equal("{'tags':{'b':2},'title':'Sult'}", app.Get("app.book"));
    }

    [Fact]
    public void A_collection_overlays_its_record_with_its_children()
    {
        using var app = new Service(
            """
            desk:
              _store: {client: KVS, key: desk}
              open: true
              clerk:
              queue:
                _load: {client: InMemory, key: queue}
            empty:
              nothing:
            """
        );
        app.Store("desk", "{'open':false,'note':'x'}");
        Assert.Equal("LoadFailed NotFound", app.Get("app.desk"));
        app.Memory["queue"] = 3;
        Assert.Equal("{'open':false,'note':'x','queue':3}", app.NextRequest().Get("app.desk"));
        Assert.Equal("miss", app.Get("app.empty"));
    }

    [Fact]
    public void An_alias_ignores_its_store_and_its_children_read_their_fields()
    {
        using var app = new Service(
            """
            source: {a: 1, b: [2]}
            copy:
              _store: {client: KVS, key: copy}
              _load: {client: State, key: "${source}"}
              b:
              c: 3
            """
        );
        app.Store("copy", "{'b':'stale'}");
        Assert.Equal("[2]", app.Get("app.copy.b"));
        Assert.Equal("{'a':1,'b':[2],'c':3}", app.Get("app.copy"));
        Assert.Equal("", app.Calls);
    }

    [Theory]
    [InlineData("0x1F", "31")]
    [InlineData("0o17", "15")]
    [InlineData("+007", "7")]
    [InlineData("-.5", "-0.5")]
    [InlineData("1.e3", "1e3")]
    [InlineData("1.10", "1.10")]
    [InlineData("123456789012345678901234567890", "123456789012345678901234567890")]
    [InlineData(".inf", "'.inf'")]
    [InlineData("True", "true")]
    [InlineData("off", "'off'")]
    [InlineData("'1'", "'1'")]
    [InlineData("[{a: '${n}'}, 'n=$<n>', ~]", "[{'a':4},'n=4',null]")]
    [InlineData("~", "miss")]
    public void A_default_keeps_its_type(string written, string expected)
    {
        using var app = new Service($"n: 4\nx: {written}");
        Assert.Equal(expected, app.Get("app.x"));
    }

    [Theory]
    [InlineData("""{"a.b": 1, "a": {"b": 2}}""", "{'x':1}")]
    [InlineData("""[{"a": {"b": 2}}, {}]""", "{'x':2}")]
    [InlineData("""{"a": 5}""", "{'x':null}")]
    [InlineData("[]", "LoadFailed NotFound")]
    public void A_map_reads_a_dotted_name_or_a_nested_field(string file, string expected)
    {
        using var app = new Service("it:\n  _load: {client: File, key: it.json, map: {x: a.b}}", ("it.json", file));
        Assert.Equal(expected, app.Get("app.it"));
    }

    [Fact]
    public void An_input_for_a_branch_covers_its_children_and_an_undeclared_input_warns()
    {
        using var app = Library.Open();
        app.Inputs["app.reader"] = Service.Json("{'name':'Kari'}");
        app.Inputs["app.crad"] = 2;
        app.Inputs["elsewhere.x"] = 2;
        Assert.Equal("'Hello Kari'", app.Get("app.label"));
        Assert.Equal(("", "The input `app.crad` is not a declared key, so it was ignored."), (app.Calls, app.Warnings));
    }

    [Theory]
    [InlineData("app.reader", "app.reader.name")]
    [InlineData("app.reader.name", "app.reader")]
    public void A_keys_own_input_overrides_that_of_its_branch(string first, string second)
    {
        using var app = Library.Open();
        foreach (var path in new[] { first, second })
            app.Inputs[path] = Service.Json(path == "app.reader" ? "{'name':'Kari'}" : "'Ola'");
        Assert.Equal("'Hello Ola'", app.Get("app.label"));
    }

    [Fact]
    public void The_context_dialect_reads_a_row_by_its_key_and_gives_each_leaf_a_record()
    {
        using var app = new Service(
            """
            card: 1
            reader:
              _set: {store: Redis}
              _get: {store: Readers, connection: main, key: "readers.card.${card}", map: {name: name, town: town}, region: any}
              name:
              town:
            """,
            ("main.sql", "create table readers (card integer, name text, town text); insert into readers values (1, 'Ingrid', 'Bergen');")
        );
        app.Catalog = new(app.Clients.File, "app.yml", new Dictionary<string, string> { ["Readers"] = "Db" });
        Assert.Equal("{'name':'Ingrid','town':'Bergen'}", app.Get("reader"));
        Assert.Equal("store-read load store-write store-read store-write", app.Calls);
        Assert.Equal("'Bergen'", app.Stored("reader.town"));
        Assert.Equal(("true", "miss"), (app.Delete("reader"), app.Stored("reader.name")));
    }
}
