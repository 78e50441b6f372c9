namespace ContextEngine.Analysis.Contracts;

/// <summary>Operations on dotted paths within a value. The empty path is the whole value.</summary>
internal static class FieldPath
{
    public static string Join(string first, string second) =>
        first.Length == 0 || second.Length == 0 ? first + second : $"{first}.{second}";

    public static string[] Split(string path) => path.Length == 0 ? [] : path.Split('.');

    /// <summary>Whether <paramref name="inner"/> is <paramref name="outer"/> or is inside it.</summary>
    public static bool Contains(string outer, string inner) =>
        outer.Length == 0
        || (inner.StartsWith(outer, StringComparison.Ordinal) && (inner.Length == outer.Length || inner[outer.Length] == '.'));

    public static bool Overlap(string first, string second) => Contains(first, second) || Contains(second, first);

    /// <summary>The path from <paramref name="outer"/> to a path inside it.</summary>
    public static string Relative(string outer, string inner) => inner[outer.Length..].TrimStart('.');
}
