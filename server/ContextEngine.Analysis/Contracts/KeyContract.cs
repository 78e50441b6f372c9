using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>What a key promises to those who use it. None of it is secret.</summary>
internal static class KeyContract
{
    /// <summary>The type that it declares or inherits, else that of its default. The <c>map</c> of a branch says nothing of its leaves.</summary>
    public static string? TypeOf(Key key) => key is { IsLeaf: true, Type: not (null or "map") } ? key.Type : KeyValues.TypeOf(key);

    /// <summary>Why it is deprecated. Null where it is not, or where a bare <c>true</c> gives no reason.</summary>
    public static string? DeprecationOf(Key key) =>
        key.Deprecated?.Trim() is { Length: > 0 } and not ("true" or "True" or "TRUE") and var reason ? Secrets.MaskUrls(reason) : null;
}
