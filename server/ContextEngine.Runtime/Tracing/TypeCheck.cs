using System.Diagnostics;
using System.Globalization;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tracing;

/// <summary>Warns about a value that does not match its key's <c>_state.type</c>. The value is never changed.</summary>
internal static class TypeCheck
{
    public static void Warn(Tracer tracer, Context context, Key key, Value value)
    {
        if (key.DeclaredType is { } type && !Matches(value, type))
            tracer.Warn(context, key, $"The value is {Describe(value)}, but the key's type is `{type}`.");
        // A collection's children were already checked when each one was resolved.
        if (key.IsCollection)
            return;
        foreach (var child in key.Children)
        {
            if (value[child.Name] is { } part)
                Warn(tracer, context, child, part);
        }
    }

    public static string Describe(Value value) =>
        value.Kind switch
        {
            ValueKind.Null => "null",
            ValueKind.Boolean => "a boolean",
            ValueKind.Number => IsInteger(value.Text!) ? "an integer" : "a float",
            ValueKind.Text => "a string",
            ValueKind.List => "a list",
            ValueKind.Map => "an object",
            _ => throw new UnreachableException($"Unknown value kind {value.Kind}."),
        };

    public static bool Matches(Value value, string type) =>
        (value.Kind, type) switch
        {
            (ValueKind.Null, _) or (ValueKind.Text, "string") or (ValueKind.Number, "float") => true,
            (ValueKind.Boolean, "boolean") or (ValueKind.List, "list") or (ValueKind.Map, "map") => true,
            (ValueKind.Number, "integer") => IsInteger(value.Text!),
            (ValueKind.Text, "datetime") => ScalarValue.IsDate(value.Text!),
            _ => false,
        };

    private static bool IsInteger(string number) =>
        !number.AsSpan().ContainsAny(".eE") || double.IsInteger(double.Parse(number, CultureInfo.InvariantCulture));
}
