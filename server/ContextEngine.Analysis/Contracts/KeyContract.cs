using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Contracts;

/// <summary>The type and deprecation that a key exposes to its callers. They contain no secrets.</summary>
internal static class KeyContract
{
    /// <summary>The key's declared or inherited type, else the type of its default. A leaf does not inherit the type <c>map</c>.</summary>
    public static string? TypeOf(Key key) =>
        key is { IsLeaf: true, IsMany: false, Type: not (null or "map") } ? key.Type : KeyValues.TypeOf(key);

    /// <summary>The reason why the key is deprecated. Null if it is not deprecated, or only has <c>deprecated: true</c>.</summary>
    public static string? DeprecationOf(Key key) =>
        key.Deprecated?.Trim() is { Length: > 0 } and not ("true" or "True" or "TRUE") and var reason ? Secrets.MaskUrls(reason) : null;
}
