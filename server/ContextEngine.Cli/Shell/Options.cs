using System.CommandLine;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Shell;

/// <summary>The options that several commands have.</summary>
internal static class Options
{
    /// <summary>Its value goes to <see cref="SetLoader.One"/>.</summary>
    public static Option<string?> Manifests() =>
        new("--manifests", "-m")
        {
            Description = "The set: its folder, or one of its files. Default: the one set under the working folder.",
            HelpName = "PATH",
        };

    public static Option<string?> Profile() =>
        new("--profile")
        {
            Description = $"The profile of {Configuration.FileName}. Default: ${ProfileResolver.Variable}, then defaultProfile.",
            HelpName = "NAME",
        };

    /// <summary>The first format is the default.</summary>
    public static Option<string> Format(params string[] formats) => Choice("--format", "How to print the result.", formats);

    /// <summary>The first choice is the default.</summary>
    public static Option<string> Choice(string name, string description, params string[] choices)
    {
        var option = new Option<string>(name)
        {
            Description = description,
            HelpName = string.Join('|', choices),
            DefaultValueFactory = _ => choices[0],
        };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && !choices.Contains(token.Value))
                result.AddError($"`{name}` cannot be `{token.Value}`. Use one of: {string.Join(", ", choices)}.");
        });
        return option;
    }

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };
}
