using System.Runtime.Loader;
using ContextEngine.Clients;
using ContextEngine.Runtime;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace ContextEngine.Cli.Tests.Generating;

public sealed class CSharpTypesTests
{
    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES"))
            .Split(Path.PathSeparator)
            .Where(path =>
                Path.GetFileName(path) is var name
                && (name.StartsWith("System.", StringComparison.Ordinal) || name == "ContextEngine.Runtime.dll")
            )
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    [Fact]
    public async Task The_accessors_read_and_write_the_example()
    {
        using var db = new DbClient(new() { BaseFolder = Sets.MultiTenant });
        var clients = new StateClients
        {
            InMemory = new InMemoryClient(),
            Env = new EnvClient(),
            Kvs = new EmbeddedKvsClient(),
            File = new FileClient(Sets.MultiTenant),
            Db = db,
        };
        var result = await Run(
            new State(new ManifestCatalog(new FileClient(Sets.MultiTenant)), clients),
            Sets.Printed(Sets.MultiTenant, "types", "--namespace", "Shop.event", "--name", "Keys"),
            """
            var keys = new Shop.@event.Keys(state);
            await keys.Request.Tenant.SetAsync("acme");
            await keys.Request.UserId.SetAsync(1);
            string greeting = await keys.Session.Greeting.GetAsync();
            long? team = (await keys.Session.User.GetAsync())?.TeamId;
            bool? singleSignOn = await keys.Features.SingleSignOn.GetAsync();
            long port = await keys.Settings.Db.Port.GetAsync();
            await keys.Session.Team.SetAsync(new() { Name = "Research" });
            var renamed = await keys.Session.Team.Name.GetAsync();
            return $"{greeting}|{team}|{singleSignOn}|{port}|{renamed}|{await keys.Session.Team.DeleteAsync()}|{await keys.Session.Team.ExistsAsync()}";
            """
        );

        Assert.Equal("Hello Marta Silva, welcome to Acme Tools|1|True|5432|Research|True|False", result);
    }

    [Fact]
    public async Task Lists_enums_and_required_keys_are_typed()
    {
        using var folder = ListGenerationTests.Project();
        using var db = new DbClient(new() { BaseFolder = folder.Path });
        var result = await Run(
            new State(new ManifestCatalog(new FileClient(folder.Path)), new() { Db = db, Kvs = new EmbeddedKvsClient() }),
            Sets.Printed(folder.Path, "types", "--column-types"),
            """
            var keys = new ContextEngine.Generated.StateKeys(state).App;
            long? id = (await keys.Roles.GetAsync())![0].Id;
            await keys.Theme.SetAsync(ContextEngine.Generated.StateKeys.AppThemeValue.HighContrast);
            ContextEngine.Generated.StateKeys.AppThemeValue theme = await keys.Theme.GetAsync();
            string name = (await keys.Names.GetAsync())![0];
            return $"{id} {theme} {await state.GetAsync("app.theme")} {name}";
            """
        );

        Assert.Equal("1 HighContrast \"high-contrast\" admin", result);
    }

    [Fact]
    public async Task Every_name_gives_an_accessor_and_a_field_of_its_own()
    {
        using var folder = Sets.Awkward();
        var result = await Run(
            new State(new ManifestCatalog(new FileClient(folder.Path)), new()),
            Sets.Printed(folder.Path, "types"),
            """
            var keys = new ContextEngine.Generated.StateKeys(state);
            var values = new System.Collections.Generic.List<object?>();
            foreach (var property in keys.Odd.GetType().GetProperties())
            {
                if (property.GetValue(keys.Odd) is ContextEngine.Generated.StateKeys.Accessor<long> accessor)
                    values.Add(await accessor.GetAsync());
            }
            var whole = await keys.Odd.GetAsync();
            foreach (var property in whole!.GetType().GetProperties())
                values.Add(property.GetValue(whole));
            values.Add($"{await keys.Odd.名前.GetAsync()} {await keys.App.Since.GetAsync():O} {(await keys.App.Tags.GetAsync())[1].Length}");
            return string.Join(",", values);
            """
        );

        var indexes = string.Join(',', Enumerable.Range(0, Sets.AwkwardNames.Length));
        Assert.Equal($"{indexes},{indexes},{Array.IndexOf(Sets.AwkwardNames, "名前")} 2030-01-31T10:00:00.0000000+00:00 1", result);
    }

    [Fact]
    public void A_deprecated_key_warns_its_user_and_a_description_is_its_summary()
    {
        using var folder = Sets.Awkward();
        var compilation = Compile(
            Sets.Printed(folder.Path, "types"),
            "return await new ContextEngine.Generated.StateKeys(state).App.Old.GetAsync();"
        );

        Assert.EndsWith("'Use \"new\" */ now. Its sunset date is 2099-01-31.'", Assert.Single(WarningsAndErrors(compilation)));
        var member = compilation.GetTypeByMetadataName("ContextEngine.Generated.StateKeys+OddKeys").GetMembers("Class")[0];
        Assert.Equal(Sets.AwkwardDescription, System.Xml.Linq.XElement.Parse(member.GetDocumentationCommentXml()).Value.Trim());
    }

    [Fact]
    public void The_context_dialect_starts_at_the_files_root() =>
        Assert.Empty(
            WarningsAndErrors(
                Compile(
                    Sets.Types(Sets.Library),
                    "return await new ContextEngine.Generated.StateKeys(state).Reader.LoanDays.GetAsync() + 1;"
                )
            )
        );

    [Fact]
    public void Reordering_keys_does_not_swap_their_names()
    {
        using var folder = new TempFolder();
        foreach (var text in new[] { "a-b: 1\na_b: 2", "a_b: 2\na-b: 1" })
        {
            folder.Write("x.yml", text);
            Assert.Contains("AB_2 => new(_state, \"x.a_b\")", Sets.Printed(folder.Path, "types", "-m", "x.yml"));
        }
    }

    private static CSharpCompilation Compile(string generated, string statements)
    {
        var user = $$"""
            #nullable enable
            internal static class User
            {
                public static async System.Threading.Tasks.Task<object?> Run(ContextEngine.Runtime.State state) { {{statements}} }
            }
            """;
        var options = new CSharpParseOptions(documentationMode: DocumentationMode.Diagnose);
        return CSharpCompilation.Create(
            "Generated",
            [CSharpSyntaxTree.ParseText(generated, options), CSharpSyntaxTree.ParseText(user, options)],
            References,
            new(OutputKind.DynamicallyLinkedLibrary, warningLevel: 9999)
        );
    }

    private static string[] WarningsAndErrors(Compilation compilation) =>
        [.. compilation.GetDiagnostics().Where(found => found.Severity >= DiagnosticSeverity.Warning).Select(found => found.ToString())];

    private static Task<object> Run(State state, string generated, string statements)
    {
        var compilation = Compile(generated, statements);
        Assert.Equal("", string.Join('\n', WarningsAndErrors(compilation)));
        using var image = new MemoryStream();
        Assert.Equal("", string.Join('\n', compilation.Emit(image).Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error)));
        image.Position = 0;
        var assembly = new AssemblyLoadContext(null).LoadFromStream(image);
        return (Task<object>)assembly.GetType("User").GetMethod("Run").Invoke(null, [state]);
    }
}
