using System.Text.Json.Nodes;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli.Tests;

/// <summary>A command's exit status and output, with LF line endings.</summary>
internal sealed record Outcome(int Status, string Out, string Error)
{
    public JsonNode Json => JsonNode.Parse(Out);

    public JsonNode[] JsonLines => [.. Out.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line))];
}

/// <summary>Runs a command line inside the test's process.</summary>
internal sealed record CommandLine(string Folder)
{
    public string Input { get; init; } = "";

    public bool IsInteractive { get; init; }

    /// <summary>Environment variables for the command. The Env client still reads those of the process.</summary>
    public Dictionary<string, string> Variables { get; init; } = [];

    public static Outcome Run(string folder, params string[] args) => new CommandLine(folder).With(args);

    public Outcome With(params string[] args)
    {
        using StringWriter output = new() { NewLine = "\n" },
            error = new() { NewLine = "\n" };
        var terminal = new Terminal(output, error, Folder)
        {
            OpenInput = () => new StringReader(Input),
            IsInteractive = IsInteractive,
            Variable = name => name == "CONTEXT_ENGINE_DEBUG" ? "1" : Variables.GetValueOrDefault(name),
        };
        return new(Runner.Run(args, terminal), output.ToString(), error.ToString());
    }
}
