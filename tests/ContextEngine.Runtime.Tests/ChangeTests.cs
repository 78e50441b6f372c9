using ContextEngine.Testing.Servers;

namespace ContextEngine.Runtime.Tests;

public class ChangeTests
{
    [Theory]
    [InlineData("app.reader", "5", "`app.reader` has child keys, so it cannot be set to an integer")]
    [InlineData("app.reader", "[{'name':'Kari'}]", "a list")]
    [InlineData("app.reader.home", "'Voss'", "`app.reader.home.town`")]
    [InlineData("app.reader", "{'name':'Kari','shelf':[4],'home':true}", "`app.reader.home` has")]
    [InlineData("app", "{'card':1,'reader':'Kari'}", "`app.reader` has")]
    public void A_branch_takes_only_an_object_and_nothing_is_written_otherwise(string key, string json, string words)
    {
        using var app = Library.Open();
        Assert.Equal(("StoreFailed SerializeError", ""), (app.Set(key, json), app.Calls));
        Assert.Contains(words, app.Error.Message);
        Assert.Equal("true", app.Set("app.reader", "{'home':null,'name':5}"));
    }

    [Fact]
    public void Setting_a_field_keeps_the_others_and_loads_nothing()
    {
        using var app = Library.Open();
        app.Store("reader:1", "{'name':'Inga','home':null}");
        Assert.Equal(("true", "store-write"), (app.Set("app.reader.home.town", "'Voss'"), app.Calls));
        Assert.Equal("{'name':'Inga','home':{'town':'Voss'}}", app.Stored("reader:1"));
        Assert.Equal(("'Voss'", ""), (app.Get("app.reader.home.town"), app.Calls));
    }

    [Fact]
    public void A_field_never_overwrites_a_record_that_is_not_an_object()
    {
        using var app = Library.Open();
        app.Store("reader:1", "'precious'");
        Assert.Equal("StoreFailed SerializeError", app.Set("app.reader.name", "'x'"));
        Assert.Equal("'Ingrid'", app.Get("app.reader.name"));
        Assert.Equal("'precious'", app.Stored("reader:1"));
    }

    [Fact]
    public void Setting_a_branch_splits_it_among_its_records()
    {
        using var app = Library.Open();
        app.Store("reader:1", "{'language':'nn'}");
        Assert.Equal("true", app.Set("app.reader", "{'name':'Kari','pin':'9','shelf':[4]}"));
        Assert.Equal(("{'name':'Kari'}", "[4]"), (app.Stored("reader:1"), app.Stored("shelf:1")));
        Assert.Equal("true", app.Delete("app.reader"));
        Assert.Equal(("miss", "miss", "false"), (app.Stored("reader:1"), app.Stored("shelf:1"), app.Delete("app.reader")));
    }

    [Fact]
    public void Deleting_a_branch_renders_all_store_keys_before_deleting_a_key_that_they_use()
    {
        using var app = Library.Open();
        app.Inputs.Clear();
        app.Set("app.card", "1");
        app.Set("app.reader.shelf", "[4]");
        Assert.Equal(("true", "miss"), (app.Delete("app"), app.Stored("shelf:1")));
    }

    [Fact]
    public void Deleting_a_field_removes_it_alone_and_the_next_get_loads_again()
    {
        using var app = Library.Open();
        app.Get("app.reader");
        Assert.Equal(("true", "store-delete"), (app.Delete("app.reader.name"), app.Calls));
        Assert.Equal("{'home':{'town':'Bergen'}}", app.Stored("reader:1"));
        Assert.Equal(("false", "false"), (app.Exists("app.reader.name"), app.Delete("app.reader.name")));
        Assert.Equal(("'Ingrid'", "store-read load store-write"), (app.Get("app.reader.name"), app.Calls));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Setting_a_key_invalidates_derived_values_and_values_that_were_set_in_another_record(bool trace)
    {
        using var app = Library.Open();
        app.Options = new() { Trace = trace };
        Assert.Equal("'Hello Ingrid'", app.Get("app.label"));
        app.Set("app.reader.language", "'nn'");
        app.Set("app.card", "2");
        Assert.Equal(("'Hello Olav'", "'nb'"), (app.Get("app.label"), app.Get("app.reader.language")));
        app.Set("app.reader.name", "'Ola'");
        Assert.Equal("'Hello Ola'", app.Get("app.label"));
        app.Set("app.card", "1");
        Assert.Equal(("'Hello Ingrid'", "'nn'"), (app.Get("app.label"), app.Get("app.reader.language")));
    }

    [Fact]
    public void Without_a_store_set_changes_nothing()
    {
        using var app = Library.Open();
        Assert.Equal(("false", "'1111'"), (app.Set("app.reader.pin", "'0'"), app.Get("app.reader.pin")));
    }

    [Fact]
    public void Exists_looks_in_the_cache_and_the_records_and_never_loads()
    {
        using var app = Library.Open();
        Assert.Equal(("false", "store-read store-read"), (app.Exists("app.reader"), app.Calls));
        app.Store("shelf:1", "[]");
        Assert.Equal("true", app.NextRequest().Exists("app.reader"));
        Assert.Equal(("true", ""), (app.Exists("app.card"), app.Calls));
    }

    [Theory]
    [InlineData("60", 5, 5)]
    [InlineData("60", null, 60)]
    [InlineData("'${app.seconds}'", null, 30)]
    [InlineData("null", null, 100)]
    public void The_ttl_comes_from_the_argument_then_the_manifest_then_the_existing_record(string written, int? argument, int expected)
    {
        using var app = new Service(
            $"seconds: 30\nloan:\n  _store: {{client: KVS, key: loan, ttl: {written}}}\n  due:\n    _store: {{ttl: 1}}"
        );
        app.Set("app.loan", "{}", ttl: 100);
        app.Set("app.loan.due", "1", argument);
        app.Clock.Seconds = expected - 1;
        Assert.Equal("{'due':1}", app.Stored("loan"));
        app.Clock.Seconds = expected;
        Assert.Equal("miss", app.Stored("loan"));
    }

    [Fact]
    public void A_field_of_a_web_resource_is_updated_with_get_and_put()
    {
        using var web = WebServer.Storing();
        using var app = new Service($"loan:\n  _store: {{client: HTTP, url: '{web.Url}/loan'}}\n  due:\n  book:");
        app.Set("app.loan", "{'book':7}");
        Assert.Equal(("true", "store-read store-write"), (app.Set("app.loan.due", "3"), app.Calls));
        Assert.Equal("true", app.Delete("app.loan.book"));
        Assert.Equal("{'due':3}", app.NextRequest().Get("app.loan"));
    }

    [Fact]
    public void A_nested_field_without_a_store_stays_out_of_the_record()
    {
        using var app = new Service("x:\n  _store: {client: KVS, key: x}\n  home:\n    town:\n    pin: {_store: null}");
        Assert.Equal("true", app.Set("app.x", "{'home':{'town':'Bergen','pin':1}}"));
        Assert.Equal("{'home':{'town':'Bergen'}}", app.Stored("x"));
    }

    [Fact]
    public void A_ttl_is_above_zero_and_only_for_a_kvs()
    {
        using var app = new Service("x:\n  _store: {client: File, key: x.json}");
        Assert.Throws<ArgumentOutOfRangeException>(() => app.Set("app.x", "1", ttl: 0));
        Assert.Equal("true", app.Set("app.x", "1", ttl: 5));
        Assert.Equal("File records cannot expire, so the TTL was ignored.", app.Warnings);
    }

    [Fact]
    public void A_field_that_would_take_its_record_over_the_limit_is_not_written()
    {
        using var app = new Service("x:\n  _store: {client: KVS, key: x}\n  a:\n  b:");
        var nineMiB = $"'{new string('a', 9 << 20)}'";
        Assert.Equal("true", app.Set("app.x.a", nineMiB));
        Assert.Equal("LimitExceeded", app.Set("app.x.b", nineMiB));
        Assert.Equal("miss", app.NextRequest().Get("app.x.b"));
    }

    [Fact]
    public void A_record_that_cannot_be_read_over_http_is_not_overwritten()
    {
        var puts = 0;
        using var web = new WebServer(request =>
        {
            if (request.Method == "PUT")
                Interlocked.Increment(ref puts);
            return new(request.Method == "PUT" ? 200 : 500);
        });
        using var app = new Service($"x:\n  _store: {{client: HTTP, url: '{web.Url}/x'}}\n  a:\n  b:");
        Assert.Equal("StoreFailed ClientError", app.Set("app.x.a", "1"));
        Assert.Equal(0, puts);
    }

    [Fact]
    public void A_file_record_is_saved_as_indented_json()
    {
        using var app = new Service("loan:\n  _store: {client: File, key: loan.json}\n  due:", ("loan.json", "\uFEFF{\"本\": 1.50}"));
        app.Set("app.loan.due", "3");
        Assert.Equal("{\n  \"本\": 1.50,\n  \"due\": 3\n}\n", File.ReadAllText(app.Folder.PathOf("loan.json")));
    }
}
