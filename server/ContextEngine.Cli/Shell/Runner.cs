using System.CommandLine;
using System.CommandLine.Parsing;
using ContextEngine.Analysis;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Shell;

/// <summary>Runs one command line, and turns whatever goes wrong into a message and an exit status.</summary>
internal static class Runner
{
    private const string Name = "context-engine";

    public static int Run(string[] args, Terminal terminal)
    {
        try
        {
            var status = Invoke(args, terminal);
            terminal.Out.Flush();
            return status;
        }
        catch (UsageException wrong)
        {
            terminal.Fail(wrong.Message, wrong.Help);
        }
        catch (ConfigurationException bad)
        {
            foreach (var (message, help) in bad.Describe(terminal.Shown))
                terminal.Fail(message, help);
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException)
        {
            terminal.Fail(fault.Message);
        }
        catch (OutOfMemoryException)
        {
            terminal.Fail("There is not enough memory.", "Work on fewer sets at a time.");
        }
        catch (Exception bug) when (terminal.Variable("CONTEXT_ENGINE_DEBUG") is null)
        {
            terminal.Fail(
                $"Context Engine has a fault of its own ({bug.GetType().Name}).",
                "Run it with CONTEXT_ENGINE_DEBUG=1 to see where."
            );
        }
        return ExitStatus.WrongUse;
    }

    private static int Invoke(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Checks, evaluates and documents Context Engine manifests.");
        root.Directives.Clear();
        foreach (var command in Program.Commands(terminal))
            root.Add(command);

        // Without a handler of ours, Ctrl+C ends the process at once. Every write is atomic, so that is safe.
        InvocationConfiguration invocation = new()
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = args.Length == 0 ? terminal.Error : terminal.Out,
            Error = terminal.Error,
        };
        string[] words =
            args is [] ? ["--help"]
            : args is ["help", .. var topic] ? [.. topic, "--help"]
            : args;
        var parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is not System.CommandLine.Help.HelpAction)
            RefuseWrongUse(parsed, words, terminal);
        var status = parsed.Invoke(invocation);
        return args.Length == 0 ? ExitStatus.WrongUse : status;
    }

    private static void RefuseWrongUse(ParseResult parsed, string[] words, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var seeHelp = $"See `{Name}{(command is RootCommand ? "" : " " + command.Name)} --help`.";
        if (command is RootCommand && parsed.UnmatchedTokens is [not ['-', _, ..] and var name, ..])
            throw new UsageException(
                $"There is no command `{name}`.",
                Nearest(name, command.Subcommands.Select(known => known.Name)) ?? seeHelp
            );

        // The parser takes an unknown option for an argument, such as a path.
        var operands = words.Contains("--") ? words[(Array.IndexOf(words, "--") + 1)..] : [];
        foreach (var word in Arguments(parsed))
        {
            if (word is not ['-', _, ..] || operands.Contains(word))
                continue;
            var option = word.Split('=')[0];
            throw new UsageException(
                $"There is no option `{option}`.",
                Nearest(option, command.Options.Select(known => known.Name)) ?? seeHelp
            );
        }
        if (parsed.UnmatchedTokens is [var extra, ..])
            throw new UsageException(
                $"`{extra}` is one argument too many.",
                (command.Options.Any(known => known.Name == "--manifests") ? SetLoader.HintFor(terminal, extra) : null) ?? seeHelp
            );
        if (parsed.Errors is [var error, ..])
            throw new UsageException(Reword(error), seeHelp);
    }

    private static List<string> Arguments(ParseResult parsed)
    {
        List<string> words = [.. parsed.UnmatchedTokens];
        foreach (var child in parsed.CommandResult.Children)
        {
            if (child is not ArgumentResult)
                continue;
            foreach (var token in child.Tokens)
                words.Add(token.Value);
        }
        return words;
    }

    private static string Reword(ParseError error) =>
        error.SymbolResult switch
        {
            ArgumentResult { Tokens: [], Parent: CommandResult } missing => $"{missing.Argument.Name} is missing.",
            OptionResult { Tokens: [], Option.Arity.MinimumNumberOfValues: > 0, Implicit: false } bare =>
                $"`{bare.Option.Name}` needs a value.",
            _ => string.Join(' ', error.Message.Split(['\r', '\n', '\t'], StringSplitOptions.RemoveEmptyEntries)),
        };

    private static string? Nearest(string written, IEnumerable<string> known) =>
        NearestName.Among(known, written) is { } nearest ? $"Did you mean `{nearest}`?" : null;
}
