namespace ContextEngine.Workspaces.Tests;

/// <summary>The first diagnostics of a file that is opened in a large folder.</summary>
public sealed class PreviewTests : IDisposable
{
    private const string Input = TestWorkspace.ValidManifest;

    private readonly TestWorkspace _files = new([.. Enumerable.Range(0, 100).Select(i => ($"f{i}.yml", Input))]);
    private readonly List<FileReport> _previews = [];

    public PreviewTests() => _files.Workspace.OnPreview = _previews.Add;

    public void Dispose() => _files.Dispose();

    [Theory]
    [InlineData("a: ${f7.id}", "")]
    [InlineData("a: ${f7.di}", "unknown-key")]
    [InlineData("a: ${defaults.size}", "")]
    [InlineData("a: ${defaults.back}", "circular-placeholder")]
    [InlineData("a: { _load: { client: File, key: none.json } }", "missing-file")]
    public void The_preview_has_the_diagnostics_of_the_whole_set(string line, string codes)
    {
        _files.Write("defaults.yml", "size: 1\nback: ${app.a}\n");
        _files.Write("context-engine.json", """{ "profiles": { "local": {} } }""");

        var (manifest, set) = _files.Type("app.yml", $"{Input}{line}\n").FileAt(_files.PathOf("app.yml"));

        var preview = Assert.Single(_previews);
        Assert.Equal((1, codes), (preview.Version, string.Join(' ', preview.Diagnostics.Select(diagnostic => diagnostic.Code))));
        Assert.Equal(set.Analyze().DiagnosticsOf(manifest), preview.Diagnostics);
    }

    [Theory]
    [InlineData("a: ${f7.nothing}\n")]
    [InlineData(Input + "a: ${nowhere.id}\n")]
    [InlineData(Input + "a: { _load: { client: State, key: other.size } }\n")]
    public void There_is_no_preview_if_only_the_whole_folder_can_tell(string text)
    {
        _files.Write("other.yml", "size: 1\n");

        _files.Type("app.yml", text);

        Assert.Empty(_previews);
    }

    [Fact]
    public void The_preview_uses_unsaved_text_and_comes_only_once()
    {
        _files.Workspace.SetBuffer(_files.PathOf("f7.yml"), new($"{Input}unsaved: 1\n"));
        _files.Type("app.yml", $"{Input}a: ${{f7.unsaved}}\n");
        _files.Type("app.yml", $"{Input}b: ${{f7.unsaved}}\n");

        Assert.Equal([0, 0], _previews.Select(preview => preview.Diagnostics.Length));
    }
}
