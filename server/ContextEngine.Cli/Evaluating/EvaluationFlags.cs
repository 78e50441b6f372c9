using System.CommandLine;
using System.Text.Json;
using ContextEngine.Cli.ManifestTests;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;
using ContextEngine.Workspaces.Evaluation;
using ContextEngine.Workspaces.ManifestTests.Saving;

namespace ContextEngine.Cli.Evaluating;

/// <summary>The options of <c>eval</c> and <c>repl</c>, and the session that they describe.</summary>
internal sealed class EvaluationFlags
{
    private readonly Option<string?> _manifests = Options.Manifests();
    private readonly Option<string?> _profile = Options.Profile();
    private readonly Option<string[]> _inputs = Pairs("--input", "KEY=VALUE", "Set a request input.");
    private readonly Option<string[]> _memory = Pairs("--memory", "NAME=VALUE", "A value for the InMemory client.");
    private readonly Option<bool> _write = Options.Flag("--write", "Write to KVS, HTTP and File stores. Default: a dry run.");
    private readonly Option<bool> _reveal = Options.Flag("--reveal", "Show secrets.");
    private readonly Option<bool> _trace = Options.Flag("--trace", "Show each step and its duration.");
    private readonly Option<string> _format = Options.Format("text", "json");
    private readonly Option<string?> _saveTest = new("--save-test")
    {
        Description = "Add the evaluation to a *.test.yml file, with what each source returned. Secrets are replaced by stand-ins.",
        HelpName = "FILE",
    };

    public EvaluationFlags(Command command, bool canSaveTest = false)
    {
        foreach (var option in (Option[])[_manifests, _profile, _inputs, _memory, _write, _reveal, _trace, _format])
            command.Add(option);
        if (canSaveTest)
            command.Add(_saveTest);
    }

    /// <summary>Saves the session's only evaluation as a test. <see cref="Run"/> sets it if <c>--save-test</c> was passed.</summary>
    public Action<EvaluationSession, EvaluationResult>? SaveTest { get; private set; }

    /// <summary>Opens an evaluation session with the parsed options, and runs <paramref name="work"/> in it.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="terminal">Where results go.</param>
    /// <param name="key">The key that will be evaluated, if it is known in advance.</param>
    /// <param name="work">Uses the session, and returns the exit status.</param>
    public int Run(ParseResult parsed, Terminal terminal, string? key, Func<EvaluationSession, ResultPrinter, int> work)
    {
        var options = new EvaluationOptions
        {
            Profile = terminal.ProfileName(parsed.GetValue(_profile)),
            Inputs = Read(parsed, _inputs),
            Memory = Read(parsed, _memory),
            Write = parsed.GetValue(_write),
            Reveal = parsed.GetValue(_reveal),
        };
        var set = key is null
            ? SetLoader.LoadForAnyKey(terminal, parsed.GetValue(_manifests))
            : SetLoader.LoadOne(terminal, parsed.GetValue(_manifests), key);
        foreach (var input in options.Inputs.Keys)
            ThrowIfUndeclared(set.Manifests, input);

        if (parsed.GetValue(_saveTest) is { } file)
        {
            if (options.Reveal)
                throw new UsageException("`--save-test` cannot be combined with `--reveal`.", "A saved test never contains a secret.");
            var (target, recording) = (new SaveTest(terminal, set, terminal.Resolve(file)), new Recording());
            options = options with { Recording = recording };
            SaveTest = (opened, result) => target.Save(recording, opened, result);
        }
        using var evaluator = new Evaluator();
        using var session = evaluator.Open(set, options);
        // Otherwise every File load would miss, and defaults would hide the cause.
        if (!Directory.Exists(session.FileRoot))
            terminal.Warn(
                $"The File client's folder {terminal.DisplayPath(session.FileRoot)} does not exist, so no file will be found.",
                "Create it, or correct the profile's `fileRoot`."
            );
        return work(
            session,
            new(terminal, set)
            {
                IsJson = parsed.GetValue(_format) == "json",
                ShowsTrace = parsed.GetValue(_trace),
                RevealsSecrets = options.Reveal,
            }
        );
    }

    private static Option<string[]> Pairs(string name, string form, string description) =>
        new(name)
        {
            Description = $"{description} VALUE is parsed as JSON if possible, otherwise used as text. Repeatable.",
            HelpName = form,
        };

    private static Dictionary<string, Value> Read(ParseResult parsed, Option<string[]> option)
    {
        Dictionary<string, Value> values = [];
        foreach (var pair in parsed.GetValue(option) ?? [])
        {
            if (pair.Split('=', 2) is not [{ Length: > 0 } name, var text])
                throw new UsageException($"`{option.Name}` expects {option.HelpName}.", $"For example, `{option.Name} request.user_id=7`.");
            values[name] = JsonOrText(text);
        }
        return values;
    }

    private static Value JsonOrText(string text)
    {
        try
        {
            return Value.Parse(text);
        }
        catch (JsonException)
        {
            return text;
        }
    }

    // A misspelled input would be ignored silently, and the profile's value would be used instead.
    private static void ThrowIfUndeclared(ManifestSet set, string input)
    {
        if (
            set.Find(input) is { Outcome: LookupOutcome.Found or LookupOutcome.AmbiguousFile } or { Reached.Manifest.HasSyntaxErrors: true }
        )
            return;
        throw new UsageException(
            $"Unknown key `{input}` in `--input`.",
            DeclaredKey.Suggest(set, input) ?? "Pass a key's full path. For an entry of the InMemory client, use `--memory`."
        );
    }
}
