using System.Diagnostics;
using System.Text;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(60);

    private readonly TempFolder _folder = new();

    public UsageTests() => _folder.Write("店.yml", "名前: {_state: {default: 愛子}}\n");

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("chekc", "Unknown command `chekc`.\n  help: Did you mean `check`?")]
    [InlineData("evl a -m shop", "Unknown command `evl`.\n  help: Did you mean `eval`?")]
    [InlineData("check --deny-warning", "Unknown option `--deny-warning`.\n  help: Did you mean `--deny-warnings`?")]
    [InlineData("check --format xml", "Invalid value `xml` for `--format`. Use one of: text, json, jsonl, sarif, github.")]
    [InlineData("check --format", "`--format` needs a value.")]
    [InlineData("check -- --odd", "--odd does not exist.")]
    [InlineData("check @file", "@file does not exist.")]
    [InlineData("eval", "KEY is missing.\n  help: See `context-engine eval --help`.")]
    [InlineData("eval a b", "Unexpected argument `b`.")]
    [InlineData("eval a --write=false", "error: ")]
    [InlineData("eval a -m", "`--manifests` needs a value.")]
    [InlineData("index 店.yml", "To choose the set, write `-m 店.yml`.")]
    [InlineData("graph .", "To choose the set, write `-m .`.")]
    [InlineData("--nope", "Unknown option `--nope`.")]
    public void A_usage_error_says_what_is_wrong(string line, string message)
    {
        var outcome = CommandLine.Run(_folder.Path, line.Split(' '));
        Assert.Equal((2, ""), (outcome.Status, outcome.Out));
        Assert.Contains(message, outcome.Error);
    }

    [Fact]
    public void Check_takes_a_set_as_the_other_commands_do()
    {
        _folder.Write("other/wrong.yml", "a: {_load: {client: Nope}}\n");
        Assert.Contains("Checked 1 file:", CommandLine.Run(_folder.Path, "check", "-m", "店.yml").Out);
        Assert.Contains("2 files in 2 sets", CommandLine.Run(_folder.Path, "check", "other", "-m", "店.yml").Out);
    }

    [Fact]
    public void Eval_completes_a_path_that_lacks_its_start() =>
        Assert.Contains("Did you mean `店.名前`?", CommandLine.Run(_folder.Path, "eval", "名前").Error);

    [Fact]
    public void Help_goes_to_standard_output_only_when_requested()
    {
        var (asked, bare) = (CommandLine.Run(_folder.Path, "--help"), CommandLine.Run(_folder.Path));
        Assert.Equal(new(2, "", asked.Out), bare);
        Assert.Equal(CommandLine.Run(_folder.Path, "eval", "-h"), CommandLine.Run(_folder.Path, "help", "eval"));
    }

    [Fact]
    public void The_manual_names_every_command_and_option()
    {
        var manual = string.Concat(Directory.GetFiles(Repository.PathOf("docs"), "*.md").Select(File.ReadAllText));
        var commandsPage = Repository.Page("commands");
        foreach (var command in Program.Commands(new(TextWriter.Null, TextWriter.Null, ".")))
        {
            Assert.Contains($"`{command.Name}", commandsPage);
            Assert.All(command.Options.Where(option => !option.Hidden), option => Assert.Contains(option.Name, manual + " --stdio"));
        }
    }

    [Theory]
    [InlineData(true, null, true)]
    [InlineData(true, "", true)]
    [InlineData(true, "1", false)]
    [InlineData(false, null, false)]
    public void Colour_needs_a_terminal_and_no_NO_COLOR(bool isTerminal, string noColor, bool hasColor) =>
        Assert.Equal(hasColor, Style.For(isTerminal, name => name == "NO_COLOR" ? noColor : "xterm").Red("x") != "x");

    [Fact]
    public async Task The_executable_uses_UTF_8_in_any_locale_and_answers_each_line_at_once()
    {
        using var process = Start("repl");
        await process.StandardInput.WriteLineAsync("\uFEFFget 店.名前");
        Assert.Equal("\"愛子\"", await process.StandardOutput.ReadLineAsync().WaitAsync(Timeout));
        process.StandardInput.Close();
        await process.WaitForExitAsync().WaitAsync(Timeout);
        Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync()));
    }

    [Fact]
    public async Task The_repl_ends_quietly_when_its_output_is_closed()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "On Windows the repl ends only when its input does.");
        using var process = Start("repl");
        await process.StandardInput.WriteLineAsync("get 店.名前");
        await process.StandardOutput.ReadLineAsync().WaitAsync(Timeout);
        process.StandardOutput.Close();
        try
        {
            await process.StandardInput.WriteLineAsync("get 店.名前");
        }
        catch (IOException)
        {
            // The process has already exited.
        }
        await process.WaitForExitAsync().WaitAsync(Timeout);
        Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync()));
    }

    [Fact]
    public void An_internal_error_shows_neither_its_stack_nor_its_message()
    {
        using var folder = new TempFolder();
        folder.Write("app.yml", "a: {_store: {client: InMemory, key: a}}");
        using var error = new StringWriter();
        var terminal = new Terminal(TextWriter.Null, error, folder.Path)
        {
            OpenInput = () => throw new InvalidOperationException("hunter2"),
            Variable = _ => null,
        };

        Assert.Equal(2, Runner.Run(["repl"], terminal));
        Assert.Contains("Internal error in Context Engine (InvalidOperationException)", $"{error}");
        Assert.DoesNotMatch("hunter2|   at ", $"{error}");
    }

    [Theory]
    [InlineData("check")]
    [InlineData("eval", "店.名前")]
    public async Task A_command_runs_without_the_protocol_library_and_the_drivers(params string[] args)
    {
        string[] absent =
        [
            "OmniSharp",
            "MediatR",
            "Newtonsoft",
            "Npgsql",
            "MySqlConnector",
            "StackExchange",
            "Microsoft.Data.Sqlite",
            "SQLitePCL",
        ];
        using var copy = new TempFolder();
        foreach (var file in Directory.GetFiles(AppContext.BaseDirectory).Select(Path.GetFileName))
        {
            var isNeeded = file.StartsWith("context-engine", StringComparison.Ordinal) || file.EndsWith(".dll", StringComparison.Ordinal);
            if (isNeeded && !absent.Any(name => file.StartsWith(name, StringComparison.Ordinal)))
                File.Copy(Path.Join(AppContext.BaseDirectory, file), copy.PathOf(file));
        }
        // Without deps.json, a missing assembly fails only when it is loaded.
        File.Delete(copy.PathOf("context-engine.deps.json"));
        using var process = Start(args, copy.Path);
        await process.WaitForExitAsync().WaitAsync(Timeout);
        Assert.Equal((0, ""), (process.ExitCode, await process.StandardError.ReadToEndAsync()));
    }

    private Process Start(string command) => Start([command], AppContext.BaseDirectory);

    private Process Start(string[] args, string folder) =>
        Process.Start(
            new ProcessStartInfo(Path.Join(folder, "context-engine"), args)
            {
                WorkingDirectory = _folder.Path,
                Environment = { ["LC_ALL"] = "C" },
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardInputEncoding = new UTF8Encoding(false),
                StandardOutputEncoding = Encoding.UTF8,
            }
        );
}
