using System.Text;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace ContextEngine.Clients.Tests.Library;

public sealed class ConfigurationBindingTests
{
    private static readonly string Example = Repository.PathOf("manifests-examples/multi-tenant");

    [Fact]
    public void Settings_become_options_in_any_letter_case()
    {
        var section = Section(
            """
            "kvsUrl": "memory:", "KvsEncoding": "binary", "ReloadManifests": true, "EnvFile": "", "Stores": { "Accounts": "Db" },
            "Db": { "MaxConnectionsPerServer": 12, "Connections": { "main": "sqlite:a.sql", "other": { "driver": "postgres", "port": 6432 } } },
            "State": { "Timeout": "00:00:02.5", "Trace": true }
            """
        );
        ContextEngineOptions options = null;

        new ServiceCollection().AddContextEngine(section, bound => options = bound);

        Assert.Equal(
            ("memory:", KvsEncoding.Binary, true, null),
            (options.KvsUrl, options.KvsEncoding, options.ReloadManifests, options.EnvFile)
        );
        Assert.Equal(
            ("Db", 12, "sqlite:a.sql"),
            (options.Stores["Accounts"], options.Db.MaxConnectionsPerServer, options.Db.Connections["main"].Text)
        );
        Assert.Equal(Parse("""{"driver": "postgres", "port": "6432"}"""), options.Db.Connections["other"]);
        Assert.Equal((TimeSpan.FromSeconds(2.5), true), (options.State.Timeout, options.State.Trace));
    }

    [Theory]
    [InlineData(""" "KvsUri": "redis://:hunter2@cache" """, "Unknown setting `Engine:KvsUri`. Use one of Manifests, KvsUrl")]
    [InlineData(""" "State": { "Timeout": 5 } """, "`Engine:State:Timeout` must be a duration such as 00:00:05")]
    [InlineData(""" "Db": { "MaxPools": 0 } """, "`Engine:Db:MaxPools` must be a whole number above 0")]
    [InlineData(""" "Db": "postgres://u:hunter2@db" """, "`Engine:Db` must be a section")]
    [InlineData(""" "KvsEncoding": "7" """, "must be Json or Binary")]
    public void A_wrong_setting_is_named_without_its_value(string settings, string expected)
    {
        var error = Assert.Throws<InvalidOperationException>(() => new ServiceCollection().AddContextEngine(Section(settings)));
        Assert.Contains(expected, error.Message);
        Assert.DoesNotContain("hunter2", error.Message);
    }

    [Fact]
    public void The_path_of_the_manifests_is_required() =>
        Assert.Contains(
            "`Absent:Manifests` is missing",
            Assert
                .Throws<InvalidOperationException>(() =>
                    new ServiceCollection().AddContextEngine(new ConfigurationBuilder().Build().GetSection("Absent"))
                )
                .Message
        );

    private static IConfigurationSection Section(string settings)
    {
        var json = $$"""{ "Engine": { "Manifests": {{(Value)Example}}, {{settings}} } }""";
        return new ConfigurationBuilder().AddJsonStream(new MemoryStream(Encoding.UTF8.GetBytes(json))).Build().GetSection("Engine");
    }
}
