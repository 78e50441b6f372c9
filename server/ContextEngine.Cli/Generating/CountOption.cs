using System.CommandLine;
using System.Globalization;

namespace ContextEngine.Cli.Generating;

internal static class CountOption
{
    /// <summary>An option that takes a whole number above 0.</summary>
    public static Option<int?> Create(string name, string description) =>
        new(name)
        {
            Description = description,
            HelpName = "N",
            CustomParser = result =>
            {
                if (int.TryParse(result.Tokens[0].Value, NumberStyles.None, CultureInfo.InvariantCulture, out var count) && count > 0)
                    return count;
                result.AddError($"`{name}` takes a whole number above 0.");
                return null;
            },
        };
}
