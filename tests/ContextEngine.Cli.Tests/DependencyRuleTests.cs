using System.Reflection;
using System.Xml.Linq;

namespace ContextEngine.Cli.Tests;

/// <summary>Data flows one way through the projects, as docs/architecture.md describes.</summary>
public sealed class DependencyRuleTests
{
    private const string Prefix = "ContextEngine.";

    private static readonly Dictionary<string, string[]> MayUse = new()
    {
        ["Manifests"] = [],
        ["Runtime"] = ["Manifests"],
        ["Clients"] = ["Manifests", "Runtime", "Analysis"],
        ["Analysis"] = ["Manifests"],
        ["Workspaces"] = ["Manifests", "Runtime", "Clients", "Analysis"],
        ["Editor"] = ["Manifests", "Analysis"],
        ["Generators"] = ["Manifests", "Runtime", "Analysis", "Editor"],
        ["Lsp"] = ["Manifests", "Runtime", "Clients", "Analysis", "Workspaces", "Editor", "Generators"],
        ["Cli"] = ["Manifests", "Runtime", "Clients", "Analysis", "Workspaces", "Editor", "Generators", "Lsp"],
    };

    [Fact]
    public void Every_project_is_listed_in_the_rule()
    {
        var projects = Directory.GetFiles(Repository.PathOf("server"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(MayUse.Keys.Order(), projects.Select(LayerOf).Order());
    }

    [Fact]
    public void A_project_refers_only_to_those_that_it_may_use()
    {
        var forbidden =
            from layer in MayUse.Keys
            from reference in XDocument.Load(ProjectFile(layer)).Descendants("ProjectReference")
            let used = LayerOf(reference.Attribute("Include").Value.Replace('\\', '/'))
            where !MayUse[layer].Contains(used)
            select $"{layer} -> {used}";

        Assert.Empty(forbidden);
    }

    // Package references are transitive, so only the compiled assemblies show which project uses a library.
    [Theory]
    [InlineData("OmniSharp", "Lsp")]
    [InlineData("YamlDotNet", "Manifests")]
    [InlineData("Npgsql", "Clients")]
    [InlineData("MySqlConnector", "Clients")]
    [InlineData("Microsoft.Data.Sqlite", "Clients")]
    [InlineData("StackExchange.Redis", "Clients")]
    [InlineData("System.CommandLine", "Cli")]
    public void A_library_is_used_by_only_one_project(string library, string owner)
    {
        var others = MayUse.Keys.Where(layer => layer != owner);

        Assert.DoesNotContain(others, layer => AssembliesUsedBy(layer).Any(name => name.StartsWith(library, StringComparison.Ordinal)));
    }

    private static string ProjectFile(string layer) => Repository.PathOf($"server/{Prefix}{layer}/{Prefix}{layer}.csproj");

    private static string LayerOf(string projectFile) => Path.GetFileNameWithoutExtension(projectFile)[Prefix.Length..];

    private static IEnumerable<string> AssembliesUsedBy(string layer) =>
        Assembly.Load(layer == "Cli" ? "context-engine" : Prefix + layer).GetReferencedAssemblies().Select(assembly => assembly.Name);
}
