using System.CommandLine;
using System.Globalization;

namespace ContextEngine.Cli.Shell;

internal static class CountOption
{
    /// <summary>Creates an option that takes a positive integer.</summary>
    public static Option<int?> Create(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                if (int.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0)
                    return count;
                result.AddError($"`{name}` must be a positive integer.");
                return null;
            },
        };
}
