namespace ContextEngine.Runtime.Tests;

public class ExpiryTests
{
    private readonly FakeClients _source = new() { Respond = _ => Service.Json("{'role':'admin'}") };

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_write_through_never_lengthens_the_ttl(bool hasLeases)
    {
        using var app = Open("", hasLeases);
        app.Set("app.user.note", "1");
        app.Clock.Seconds = 59;
        Assert.Equal(("'admin'", "{'note':1,'role':'admin'}"), (app.Get("app.user.role"), app.Stored("user")));
        app.Clock.Seconds = 60;
        Assert.Equal("miss", app.Stored("user"));
    }

    [Fact]
    public void A_write_through_shortens_a_longer_ttl()
    {
        using var app = Open("");
        app.Set("app.user.note", "1", ttl: 1000);
        app.Get("app.user.role");
        app.Clock.Seconds = 60;
        Assert.Equal("miss", app.Stored("user"));
    }

    [Theory]
    [InlineData("", null, "'admin'")]
    [InlineData(", renew: true", null, "'admin'")]
    [InlineData(", renew: false", null, "'guest'")]
    [InlineData(", renew: false", 60, "'admin'")]
    public void Without_renewal_a_revoked_role_expires_although_a_sibling_is_set(string renew, int? ttl, string role)
    {
        using var app = Open(renew);
        app.Get("app.user.role");
        _source.Respond = _ => Service.Json("{'role':'guest'}");
        app.Clock.Seconds = 59;
        app.Set("app.user.note", "1", ttl);
        Assert.Equal("{'role':'admin','note':1}", app.Stored("user"));
        app.Clock.Seconds = 60;
        Assert.Equal(role, app.NextRequest().Get("app.user.role"));
    }

    [Fact]
    public void Without_renewal_a_new_record_still_gets_the_ttl()
    {
        using var app = Open(", renew: false");
        app.Set("app.user.note", "1");
        Assert.Equal("{'note':1}", app.Stored("user"));
        app.Clock.Seconds = 60;
        Assert.Equal("miss", app.Stored("user"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void An_expired_record_is_served_only_while_its_load_fails_and_only_for_the_stale_time(bool hasLeases)
    {
        using var app = Open(", stale: '${app.grace}'", hasLeases);
        app.Get("app.user.role");
        app.Set("app.user.note", "1");
        _source.Respond = _ => "fail";
        app.Clock.Seconds = 159;
        Assert.Equal(("'admin'", "miss"), (app.NextRequest().Get("app.user.role"), app.Stored("user")));
        Assert.Equal("The API is down. HTTP could not read `user`. The expired record was used instead.", app.Warnings);
        app.Clock.Seconds = 160;
        Assert.Equal("LoadFailed ClientError", app.NextRequest().Get("app.user.role"));

        _source.Respond = _ => Service.Json("{'role':'guest'}");
        Assert.Equal("'guest'", app.Get("app.user.role"));
        _source.Respond = _ => Service.Json("{'role':'owner'}");
        app.Clock.Seconds = 220;
        Assert.Equal("'owner'", app.NextRequest().Get("app.user.role"));
    }

    [Theory]
    [InlineData("delete")]
    [InlineData("delete the field")]
    [InlineData("set")]
    [InlineData("not found")]
    public void An_outage_never_brings_back_a_value_that_was_changed(string change)
    {
        using var app = Open(", stale: 100");
        app.Get("app.user.role");
        app.Clock.Seconds = 60;
        _source.Respond = _ => null;
        _ = change switch
        {
            "delete" => app.Delete("app.user"),
            "delete the field" => app.Delete("app.user.role"),
            "set" => app.Set("app.user.role", "'guest'"),
            _ => app.NextRequest().Get("app.user.role"),
        };
        app.Clock.Seconds = 120;
        _source.Respond = _ => "fail";
        Assert.Equal("LoadFailed ClientError", app.NextRequest().Get("app.user.role"));
    }

    [Fact]
    public void A_delete_between_the_write_through_and_its_copy_leaves_no_copy()
    {
        using var app = Open(", stale: 100", hasLeases: false);
        var store = (FakeClients)app.Clients.Kvs;
        store.OnCall = (call, token) =>
            call == "write user:ce-stale:app.user" ? app.Kvs.DeleteAsync("user", token).AsTask() : Task.CompletedTask;
        app.Get("app.user.role");
        Assert.Equal((1, "miss"), (store.Count("write user:ce-stale"), app.Stored("user:ce-stale:app.user")));
    }

    [Theory]
    [InlineData(", stale: 0", "`0` is not a whole number of seconds")]
    [InlineData(", stale: '${app.word}'", "The `stale` value `${app.word}` did not resolve")]
    [InlineData(", renew: no", "`no` is not a boolean")]
    public void An_invalid_property_is_an_error(string property, string words)
    {
        using var app = Open(property);
        Assert.Equal("StoreFailed ConfigMissing", app.Set("app.user.note", "1"));
        Assert.Contains(words, app.Error.Message);
    }

    private Service Open(string properties, bool hasLeases = true)
    {
        var app = new Service(
            $$$"""
            grace: 100
            word: soon
            user:
              _store: {client: KVS, key: user, ttl: 60{{{properties}}} }
              _load: {client: HTTP, url: user, map: {role: role}}
              role:
              note:
            """
        );
        app.Clients = new() { Http = _source, Kvs = hasLeases ? app.Kvs : new FakeClients { Kvs = app.Kvs } };
        return app;
    }
}
