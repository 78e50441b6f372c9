namespace ContextEngine.Lsp;

/// <summary>Everything that the server answers from a snapshot. A new feature is one file, and one line here.</summary>
internal static class FeatureList
{
    public static void Register(Routes routes)
    {
        // Features: the protocol's own requests.

        // Views: those of docs/protocol.md.
    }
}
