using ContextEngine.Cli.Evaluating;
using ContextEngine.Generators;
using ContextEngine.Manifests.Text;
using ContextEngine.Workspaces.StoredData;

namespace ContextEngine.Cli.StoredData;

internal static class SampleText
{
    private const int MaxValueLength = 80;
    private const int MaxKeyLength = 200;

    public static string Of(Sample sample)
    {
        var destination = sample.Destination is null ? "" : $" -> {Phrases.Shorten(sample.Destination, MaxKeyLength)}";
        var value = sample.Value is null ? "" : $"  {ValueDisplay.OneLine(sample.Value, MaxValueLength)}";
        return DisplayText.Safe($"{Phrases.Shorten(sample.Record, MaxKeyLength)}{destination}{value}  {sample.Reason}".TrimEnd());
    }
}
