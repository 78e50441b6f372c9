using System.CommandLine;
using System.CommandLine.Parsing;
using ContextEngine.Analysis;
using ContextEngine.Generators;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.ManifestTests.Saving;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Shell;

/// <summary>Runs one command line, and converts exceptions to an error message and an exit status.</summary>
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
        catch (UsageException usageError)
        {
            terminal.Fail(usageError.Message, usageError.Help);
        }
        catch (GeneratorException invalidInput)
        {
            terminal.Fail(invalidInput.Message, invalidInput.Help);
        }
        catch (SaveTestException refused)
        {
            terminal.Fail(refused.Message, refused.Help);
        }
        catch (GitException gitError)
        {
            terminal.Fail(gitError.Message, gitError.Help);
        }
        catch (ConfigurationException configurationError)
        {
            foreach (var (message, help) in configurationError.Describe(terminal.DisplayPath))
                terminal.Fail(message, help);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            terminal.Fail(exception.Message);
        }
        catch (OutOfMemoryException)
        {
            terminal.Fail("Out of memory.", "Process fewer sets at a time.");
        }
        catch (Exception bug) when (terminal.Variable("CONTEXT_ENGINE_DEBUG") is null)
        {
            terminal.Fail(
                $"Internal error in Context Engine ({bug.GetType().Name}).",
                "Run the command with CONTEXT_ENGINE_DEBUG=1 to see the stack trace."
            );
        }
        return ExitStatus.UsageError;
    }

    private static int Invoke(string[] args, Terminal terminal)
    {
        var root = new RootCommand("Checks, evaluates and documents Context Engine manifests.");
        root.Directives.Clear();
        foreach (var command in Program.Commands(terminal))
            root.Add(command);

        // With no termination handler, Ctrl+C ends the process immediately. That is safe, because every write is atomic.
        InvocationConfiguration invocation = new()
        {
            EnableDefaultExceptionHandler = false,
            ProcessTerminationTimeout = null,
            Output = args.Length == 0 ? terminal.Error : terminal.Out,
            Error = terminal.Error,
        };
        string[] words = args switch
        {
            [] => ["--help"],
            ["help", .. var topic] => [.. topic, "--help"],
            _ => args,
        };
        var parsed = root.Parse(words, new() { ResponseFileTokenReplacer = null, EnablePosixBundling = false });
        if (parsed.Action is not System.CommandLine.Help.HelpAction)
            ValidateUsage(parsed, words, terminal);
        var status = parsed.Invoke(invocation);
        return args.Length == 0 ? ExitStatus.UsageError : status;
    }

    private static void ValidateUsage(ParseResult parsed, string[] words, Terminal terminal)
    {
        var command = parsed.CommandResult.Command;
        var group = command.Parents.FirstOrDefault() is Command parent and not RootCommand ? " " + parent.Name : "";
        var seeHelp = $"See `{Name}{group}{(command is RootCommand ? "" : " " + command.Name)} --help`.";
        if (command is not RootCommand && command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [] or [['-', ..], ..])
            throw new UsageException(
                $"`{command.Name}` needs a command: {string.Join(" or ", command.Subcommands.Select(known => known.Name))}.",
                seeHelp
            );
        if (command.Subcommands.Count > 0 && parsed.UnmatchedTokens is [not ['-', _, ..] and var name, ..])
            throw new UsageException(
                $"Unknown command `{name}`.",
                NearestName.DidYouMean(command.Subcommands.Select(known => known.Name), name) ?? seeHelp
            );

        // System.CommandLine parses an unknown option as a positional argument, such as a path.
        var operands = words.Contains("--") ? words[(Array.IndexOf(words, "--") + 1)..] : [];
        foreach (var word in Arguments(parsed))
        {
            if (word is not ['-', _, ..] || operands.Contains(word))
                continue;
            var option = word.Split('=')[0];
            throw new UsageException(
                $"Unknown option `{option}`.",
                NearestName.DidYouMean(command.Options.Select(known => known.Name), option) ?? seeHelp
            );
        }
        if (parsed.UnmatchedTokens is [var extra, ..])
            throw new UsageException(
                $"Unexpected argument `{extra}`.",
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
}
