using System.CommandLine;
using ContextEngine.Workspaces.Configuring;

namespace ContextEngine.Cli.Shell;

/// <summary>Options that several commands share.</summary>
internal static class Options
{
    /// <summary>The <c>-m</c> option, whose value is passed to <see cref="SetLoader.LoadOne"/>.</summary>
    public static Option<string?> Manifests() =>
        new("--manifests", "-m")
        {
            Description = "The manifest set's folder, or one of its files. Default: the only set under the working folder.",
            HelpName = "PATH",
        };

    public static Option<string?> Profile() =>
        new("--profile")
        {
            Description = $"The profile to use from {Configuration.FileName}. Default: ${ProfileResolver.Variable}, then defaultProfile.",
            HelpName = "NAME",
        };

    /// <summary>The <c>--format</c> option. The first format is the default.</summary>
    public static Option<string> Format(params string[] formats) => Choice("--format", "The output format.", formats);

    /// <summary>An option with a fixed list of values. The first is the default.</summary>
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
                result.AddError($"Invalid value `{token.Value}` for `{name}`. Use one of: {string.Join(", ", choices)}.");
        });
        return option;
    }

    public static Option<bool> Flag(string name, string description) => new(name) { Description = description, Arity = ArgumentArity.Zero };
}
