namespace ContextEngine.Clients.Tests.Sql;

public sealed class DbTargetTests
{
    [Theory]
    [InlineData("""{"host":"db"}""", "PostgreSQL at db:5432")]
    [InlineData("""{"driver":"PgSQL","host":"db","port":"6432"}""", "PostgreSQL at db:6432")]
    [InlineData("""{"driver":"mariadb","host":"db","port":null}""", "MySQL at db:3306")]
    [InlineData("\"postgresql://[::1]:1/shop\"", "PostgreSQL at [::1]:1")]
    [InlineData("\"mysql://tenant_db/shop\"", "MySQL at tenant_db:3306")]
    public void Drivers_and_ports_have_defaults(string connection, string described) =>
        Assert.Equal(described, Of(Parse(connection)).ToString());

    [Fact]
    public void An_equivalent_url_and_object_share_a_pool() =>
        Assert.Equal(
            Of(Parse("""{"host":"db","database":"my shop","username":"a@b","password":"p:/#","sslmode":"REQUIRED"}""")),
            Of("postgres://a%40b:p:%2F%23@db:5432/my%20shop?sslmode=require")
        );

    [Theory]
    [InlineData("7", "not an object, a URL or a name")]
    [InlineData("""{"database":"shop"}""", "no `host`")]
    [InlineData("""{"driver":"sqlite"}""", "no `database`")]
    [InlineData("""{"driver":"oracle","host":"db"}""", "Unknown database driver \"oracle\"")]
    [InlineData("""{"host":"db","port":"tangerine-walrus"}""", "`port`")]
    [InlineData("""{"host":"db","port":70000}""", "`port`")]
    [InlineData("""{"host":["db"]}""", "`host` is not plain text")]
    [InlineData("""{"host":"db","sslmode":"verify"}""", "Unknown `sslmode`")]
    [InlineData("""{"host":"db","sslrootcert":"absent.pem"}""", "absent.pem does not exist")]
    [InlineData("\"me:tangerine-walrus@tcp(db)/shop\"", "neither a URL nor the name")]
    [InlineData("\"postgres://me:tangerine-walrus#1@db/shop\"", "not a valid URL")]
    public Task A_bad_connection_says_what_is_wrong(string connection, string words) =>
        Fails(() => Task.FromResult(Of(Parse(connection))), words);

    private static DbTarget Of(Value connection) => DbTarget.Of(connection, new Dictionary<string, Value>(), AppContext.BaseDirectory);
}
