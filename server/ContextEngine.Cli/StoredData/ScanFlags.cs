using System.CommandLine;
using System.Diagnostics;
using ContextEngine.Cli.Output;
using ContextEngine.Cli.Shell;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Cli.StoredData;

/// <summary>The options that <c>migrate</c> and <c>audit</c> share, and their progress display.</summary>
internal sealed class ScanFlags
{
    private readonly Option<string?> _manifests = Options.Manifests();
    private readonly Option<string?> _profile = Options.Profile();
    private readonly Option<int?> _rate = CountOption.Create(
        "--rate",
        $"The most records to process per second. Default: {Throttle.DefaultRate}."
    );

    public ScanFlags(Command command)
    {
        command.Add(_manifests);
        command.Add(_profile);
        command.Add(_rate);
    }

    public string? Manifests(ParseResult parsed) => parsed.GetValue(_manifests);

    public string? Profile(ParseResult parsed, Terminal terminal) => terminal.ProfileName(parsed.GetValue(_profile));

    /// <summary>Runs a scan. If a store fails, it prints the error and returns false.</summary>
    public bool Run(ParseResult parsed, Terminal terminal, Func<Throttle, Task> scan)
    {
        // A terminal gets one line that is rewritten, and a log gets a line now and then.
        var isTerminal = terminal.IsInteractive && terminal.ErrorStyle != Style.Plain;
        var interval = TimeSpan.FromSeconds(isTerminal ? 0.2 : 10);
        var lastShown = Stopwatch.GetTimestamp();
        const string ClearLine = "\r\e[K";
        try
        {
            try
            {
                scan(new(parsed.GetValue(_rate) ?? Throttle.DefaultRate, ShowProgress)).GetAwaiter().GetResult();
                return true;
            }
            finally
            {
                terminal.Error.Write(isTerminal ? ClearLine : "");
            }
        }
        catch (ClientException error)
        {
            terminal.Fail(error.Message, error.Help);
            return false;
        }

        void ShowProgress(string subject, long records)
        {
            if (Stopwatch.GetElapsedTime(lastShown) < interval)
                return;
            lastShown = Stopwatch.GetTimestamp();
            var line = $"{Phrases.Count(records, "record")} so far, reading {DisplayText.Safe(subject)}";
            terminal.Error.Write(isTerminal ? ClearLine + Phrases.Shorten(line, 78) : line + terminal.Error.NewLine);
        }
    }
}
