using System.Text;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Workspaces;
using ContextEngine.Workspaces.Evaluation;
using ContextEngine.Workspaces.ManifestTests.Saving;

namespace ContextEngine.Cli.ManifestTests;

/// <summary>Implements <c>eval --save-test</c>. Creating it checks the file, so that a wrong name does not cost an evaluation.</summary>
internal sealed class SaveTest(Terminal terminal, WorkspaceSet set, string path)
{
    private readonly TestSaver _saver = new(TestCommandRun.Load(terminal, TestSaver.ConfigurationOf(set).Folder), set, path);

    public void Save(Recording recording, EvaluationSession session, EvaluationResult result)
    {
        var saved = _saver.SaveAsync(recording, result, session.Mask).GetAwaiter().GetResult();
        OutputFile.Write(path, Encoding.UTF8.GetBytes(saved.Text));
        terminal.Error.WriteLine(DisplayText.Safe($"Saved the test `{saved.Name}` at {terminal.DisplayPath(path)}:{saved.Line}."));
    }
}
