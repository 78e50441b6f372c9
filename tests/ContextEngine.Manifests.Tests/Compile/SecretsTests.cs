using ContextEngine.Manifests.Model;

namespace ContextEngine.Manifests.Tests.Compile;

public class SecretsTests
{
    // Each secret is between « and ».
    [Theory]
    [InlineData("${base}/v1?api_key=«a»&page=2")]
    [InlineData("https://«TOKEN»@host/a@b")]
    [InlineData("https://«TOKEN»:x-oauth-basic@host")]
    [InlineData("redis://«secret»@host,redis://:«other»@host2")]
    [InlineData("postgres://app@host/db?sslpassword=«a»")]
    [InlineData("postgresql+psycopg://app:«p/w»@h1:1,h2:2/db")]
    [InlineData("jdbc:postgresql://h:5432/db?user=app&password=«a;b»&ssl=true")]
    [InlineData("jdbc:sqlserver://h;user=app;password=«{a;b}»;encrypt=true")]
    [InlineData("host=h password=«a;b,c» dbname=d")]
    [InlineData(@"host = h password = «'a \' b'» dbname = d")]
    [InlineData(@"password=«a\ b» host=h")]
    [InlineData("h:6380,password=«a b;c=»,ssl=True")]
    [InlineData("Host=h; Password = «a b,c»; SSL Password=«\"a;\"\"b\"»;Database=d")]
    [InlineData("Server=h;Uid=app;PWD=«a b»")]
    [InlineData("Password=«a b»;Host=h")]
    [InlineData("Host=h;Psw=«a»;AccountName=b;AccountKey=«c==»;SharedAccessKeyName=d;SharedAccessKey=«e=»")]
    [InlineData("postgres://app:«123/a»@h/db mysql://app:«a@b/c»@h/db postgresql+psycopg://app:«?a»@h/db")]
    [InlineData("redis://:«12/a=»@h rediss://«a/b»@h")]
    [InlineData("jdbc:postgresql://h:5432/db?user=me@server")]
    [InlineData("api_token = «'abc'» AND token = other.token AND secret = ? AND password = ${app.password}")]
    [InlineData("https://h:${port}/@me?token=${app.token}&tokenizer=a")]
    [InlineData("https://h/a?sv=1&sig=«a%3D»&X-Amz-Signature=«b» signature=c")]
    [InlineData("mail me@example.com, a=b, password=")]
    public void Only_the_secret_parts_of_a_text_are_masked(string marked)
    {
        var parts = marked.Split('«', '»');

        Assert.Equal(string.Concat(parts.Select((part, i) => i % 2 == 0 ? part : Secrets.Mask)), Secrets.MaskUrls(string.Concat(parts)));
    }

    [Theory]
    [InlineData("PGPASSWORD MYSQL_PWD REDISCLI_AUTH pwd sslpassword key_passphrase", true)]
    [InlineData("PWD OLDPWD author passport", false)]
    public void The_variables_of_database_clients_are_secret(string names, bool expected) =>
        Assert.All(names.Split(' '), name => Assert.Equal(expected, Secrets.IsSecretName(name)));

    [Fact]
    public void Any_text_gives_ordered_ranges_within_it()
    {
        string[] pieces = ["password", "=", " ", ";", ",", "'", "\"", "\\", "{", "}", "://", "@", ":", "/", "?", "&", "\n", "a", "${a}"];
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            var text = string.Concat(random.GetItems(pieces, 10));
            var offsets = Secrets
                .InUrls(text)
                .SelectMany(range => new[] { range.Start.Value, range.End.Value })
                .Append(text.Length)
                .ToList();
            Assert.True(offsets.SequenceEqual(offsets.Order()), text);
        }
    }
}
