using ContextEngine.Manifests.Language;

namespace ContextEngine.Clients.Tests.Sql;

public sealed class ConnectionStringTests(TempFolder folder) : IClassFixture<TempFolder>
{
    [Theory]
    [InlineData("Host=db;Database=shop;Username=app;Password=\"p; w\";Pooling=true;Maximum Pool Size=5")]
    [InlineData("Server=db; Port=5432; Database=shop; User Id=app; Password='p; w';")]
    [InlineData("host=db port=5432 dbname=shop user=app password='p; w' connect_timeout=10")]
    [InlineData(@"host = db dbname=shop user=app password=p;\ w")]
    [InlineData("jdbc:postgresql://db/shop?user=app&password=p;%20w&ApplicationName=x")]
    [InlineData("postgresql+psycopg://app:p;%20w@db/shop?pgbouncer=false&connection_limit=1&sslsni=1&gssencmode=disable")]
    [InlineData("POSTGRES://app:p;%20w@db/other?DBName=shop")]
    [InlineData("postgres://app:p;%20w@/shop?host=db")]
    [InlineData("""{"host":"db","dbname":"shop","user":"app","password":"p; w"}""")]
    [InlineData(
        """{"Host":"db","Database":"shop","UserName":"app","Password":"p; w","role":"admin","db":3,"user":{"id":1},"ssl_expires":"2030"}"""
    )]
    public void Each_form_of_a_PostgreSQL_connection_gives_the_same_target(string connection) =>
        Assert.Equal(Of("postgres://app:p;%20w@db:5432/shop"), Of(connection));

    [Theory]
    [InlineData("Server=db;Database=shop;Uid=app;Pwd=pw")]
    [InlineData("Server=db;Port=3306;Database=shop;User ID=app;Password=pw;SslMode=Preferred")]
    [InlineData("Driver=mysql;Data Source=db;Initial Catalog=shop;User ID=app;Password=pw")]
    [InlineData("mysql2://app:pw@db/shop?charset=utf8mb4&reconnect=true")]
    [InlineData("mysql+pymysql://app:pw@db/shop?schema=public")]
    [InlineData("jdbc:mariadb://db/shop?user=app&password=pw&serverTimezone=UTC")]
    public void Each_form_of_a_MySQL_connection_gives_the_same_target(string connection) =>
        Assert.Equal(Of("mysql://app:pw@db:3306/shop"), Of(connection));

    [Theory]
    [InlineData("postgres://a,b:6432,[::1]/shop", "PostgreSQL at a:5432,b:6432,[::1]:5432")]
    [InlineData("host=a,b port=1,2", "PostgreSQL at a:1,b:2")]
    [InlineData("Host=a:1,b;Port=2", "PostgreSQL at a:1,b:2")]
    [InlineData("""{"host":"::1"}""", "PostgreSQL at [::1]:5432")]
    [InlineData("postgres://me@/shop?host=/cloudsql/project:region:db", "PostgreSQL at /cloudsql/project:region:db:5432")]
    [InlineData("postgres://%2Frun%2Fpostgresql/shop", "PostgreSQL at /run/postgresql:5432")]
    [InlineData("mysql://localhost/shop?socket=/run/my.sock", "MySQL at /run/my.sock:3306")]
    [InlineData("jdbc:mysql://a:1,b:2/shop?user=me@a", "MySQL at a:1,b:2")]
    [InlineData("Data Source=ca.pem;Cache=Shared", "SQLite on ca.pem")]
    [InlineData("jdbc:sqlite:ca.pem", "SQLite on ca.pem")]
    public void Hosts_are_read_in_every_form(string connection, string described) => Assert.Equal(described, Of(connection).ToString());

    [Theory]
    [InlineData("mysql://db/?sslMode=VERIFY_IDENTITY", "VerifyFull")]
    [InlineData("mysql://db/?SslMode=Required", "Require")]
    [InlineData("mysql://db/?sslaccept=strict", "VerifyFull")]
    [InlineData("mysql://db/?sslaccept=accept_invalid_certs&sslcert=ca.pem", "Require")]
    [InlineData("mysql://db/?tls=true", "VerifyFull")]
    [InlineData("mysql://db/?tls=skip-verify", "Require")]
    [InlineData("mysql://db/?useSSL=true&requireSSL=true", "Require")]
    [InlineData("mysql://db/?useSSL=true&verifyServerCertificate=true", "VerifyCa")]
    [InlineData("mysql://db/?useSSL=false&verifyServerCertificate=false", "Disable")]
    [InlineData("""mysql://db/?ssl={"rejectUnauthorized":true}""", "VerifyFull")]
    [InlineData("""mysql://db/?ssl={"rejectUnauthorized":false}""", "Require")]
    [InlineData("mysql://db/?ssl_ca=ca.pem&ssl_verify_cert=true&ssl_verify_identity=true", "VerifyFull")]
    [InlineData("postgres://db/?sslmode=require&sslrootcert=ca.pem", "VerifyCa")]
    [InlineData("postgres://db/?sslmode=no-verify&sslrootcert=ca.pem", "Require")]
    [InlineData("postgres://db/?sslrootcert=system", "VerifyFull")]
    [InlineData("postgres://db/?sslmode=prefer&ssl=true", "Require")]
    [InlineData("jdbc:postgresql://db/?ssl=true", "VerifyFull")]
    [InlineData("jdbc:postgresql://db/?ssl=true&sslfactory=org.postgresql.ssl.NonValidatingFactory", "Require")]
    [InlineData("Host=db;SSL Mode=Require;Trust Server Certificate=true;Root Certificate=ca.pem", "Require")]
    [InlineData("""{"host":"db","ssl":{"ca":"ca.pem"}}""", "VerifyFull")]
    [InlineData("""{"host":"db","OPTIONS":{"sslmode":"verify-ca"}}""", "VerifyCa")]
    public void A_demand_for_TLS_is_kept(string connection, string mode) => Assert.Equal(Enum.Parse<DbTls>(mode), Of(connection).Tls.Mode);

    [Theory]
    [InlineData("postgres://db/?sslmod=require", "`sslmod` is not supported")]
    [InlineData("postgres://db/?gssencmode=require", "`gssencmode` is not supported")]
    [InlineData("host=db service=billing password=tangerine-walrus", "`service` is not supported")]
    [InlineData("""{"host":"db","hostaddr":"192.0.2.1"}""", "`hostaddr` is not supported")]
    [InlineData("mysql://db/?channel_binding=require", "`channel_binding` is not supported for MySQL")]
    [InlineData("mysql://db/?sessionVariables=sql_mode=ANSI", "`sessionVariables` is not supported")]
    [InlineData("Server=db;Port=3306;CertificateFile=me.pfx", "`CertificateFile` is not supported")]
    [InlineData("postgres://db/?sslmode=disable&sslaccept=strict", "`sslaccept` and `sslmode` contradict")]
    [InlineData("mysql://db/shop?schema=acme", "`database` and `schema` contradict")]
    [InlineData("""{"host":"db","database":"a","dbname":"b"}""", "`database` and `dbname` contradict")]
    [InlineData("""{"host":"db","ssl":{"ca":"-----BEGIN CERTIFICATE-----"}}""", "`ssl.ca` contains PEM text")]
    [InlineData("mysql://db/?tls=tangerine-walrus", "Unknown `tls`")]
    [InlineData("mysql://db/?ssl={tangerine-walrus", "not valid JSON")]
    [InlineData("Server=db;User ID=app;Password=tangerine-walrus", "whether it is for PostgreSQL or MySQL")]
    [InlineData("Host=db;Password='tangerine-walrus", "not a valid ADO.NET")]
    [InlineData("host=db password='tangerine-walrus", "libpq keywords")]
    [InlineData("host=a,b,c port=1,2", "2 ports for 3 hosts")]
    [InlineData("postgres://me:12?tangerine-walrus=1@db/shop", "not a valid URL")]
    public Task What_cannot_be_honoured_is_refused_by_name(string connection, string words) =>
        Fails(() => Task.FromResult(Of(connection)), words);

    /// <summary>On loopback the driver always fetches the key, so no test server can show the difference.</summary>
    [Fact]
    public void Fetching_the_public_key_of_MySQL_must_be_asked_for()
    {
        Assert.False(Of("mysql://db/?useSSL=false").AllowsPublicKeyRetrieval);
        Assert.True(Of("mysql://db/?useSSL=false&allowPublicKeyRetrieval=true").AllowsPublicKeyRetrieval);
    }

    private DbTarget Of(string connection)
    {
        folder.Write("ca.pem", "");
        return DbTarget.Of(connection[0] == '{' ? Parse(connection) : connection, new Dictionary<string, Value>(), folder.Path);
    }
}
