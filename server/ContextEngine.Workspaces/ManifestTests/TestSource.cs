using ContextEngine.Clients;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.ManifestTests;

/// <summary>One version of a test file: its unsaved text, or else the file on disk. It is read and parsed on first use.</summary>
internal sealed class TestSource(string path, SourceText? buffer)
{
    public string Path { get; } = path;

    public TestFile File => field ??= Read();

    private TestFile Read()
    {
        try
        {
            return TestFileReader.Read(
                Path,
                buffer is null ? SyntaxTree.Parse(LocalFile.Read(Path, "The file") ?? []) : SyntaxTree.Parse(buffer)
            );
        }
        catch (ClientException unreadable)
        {
            var file = new TestFile(Path, SyntaxTree.Parse(new SourceText("")));
            file.Errors.Add(file.ErrorAt(default, unreadable.Message, unreadable.Help ?? ""));
            return file;
        }
    }
}
