using System.Text;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;

namespace ContextEngine.Analysis.Checking;

/// <summary>A store key, or a part of one, with its aliases and constants expanded. Two patterns with equal shapes can render alike.</summary>
/// <param name="Shape">The literal text, with one marker for each variable. A setting is the same for all requests, so it stays <c>${path}</c>.</param>
/// <param name="Variables">The paths of the keys whose values can differ from request to request, in the order of their markers.</param>
internal sealed record StoreKeyPattern(string Shape, string[] Variables)
{
    /// <summary>Marks a variable whose text can have any length.</summary>
    public const char AnyText = '\uFFFE';

    /// <summary>Marks a boolean or a date, whose end is clear without a separator.</summary>
    private const char FixedFormat = '\uFFFF';

    // These limits end cycles, and templates that double at each step.
    private const int MaxKeys = 64;
    private const int MaxTemplateLength = 1000;

    /// <summary>The pattern of a record that <see cref="FileStoreKeys.DeclaredBy"/> returned. It includes the headers of an HTTP store.</summary>
    public static StoreKeyPattern Of(Record record, Func<Placeholder, StoreKeyPattern> expand)
    {
        var pattern = Join((Template)record.StoreKey!.Value!, expand);
        if (record.Client == ClientKind.File)
            return pattern with { Shape = NormalizePath(pattern.Shape) };
        if (record.Headers?.Value is not ObjectExpression headers)
            return pattern;
        var lines = headers
            .Fields.Where(header => header.Value is Template { Scalar.IsNull: false })
            .Select(header => $"\n{header.Name.ToUpperInvariant()}: {Join((Template)header.Value, expand).Render(path => path)}");
        return pattern with { Shape = pattern.Shape + string.Concat(lines.Order(StringComparer.Ordinal)) };
    }

    /// <summary>What a placeholder for the key renders. A path that names no key is like a setting.</summary>
    public static StoreKeyPattern Of(string path, Key? key, Func<Placeholder, Key?> resolve)
    {
        var keysLeft = MaxKeys;
        var pattern = Expand(path, key, resolve, ref keysLeft);
        return keysLeft < 0 ? Setting(path) : pattern;
    }

    public static StoreKeyPattern Of(Placeholder placeholder, FileCheck check) =>
        Of(placeholder.Path, check.Resolve(placeholder), check.Resolve);

    /// <summary>Whether a placeholder directly follows another.</summary>
    public static bool HasAdjacentPlaceholders(Expression? value)
    {
        for (var i = 1; value is Template && i < value.Placeholders.Length; i++)
        {
            if (value.Placeholders[i - 1].End == value.Placeholders[i].Start)
                return true;
        }
        return false;
    }

    /// <summary>Whether the key, or one that it forwards to, is a template with adjacent placeholders.</summary>
    public static bool HasAdjacentPlaceholders(Key key, ManifestSet set)
    {
        if (KeyValues.ForwardedExpressionOf(key) is not Template { Placeholders.Length: > 0 })
            return false;
        List<Key> reached = [key];
        for (var i = 0; i < reached.Count; i++)
        {
            var value = KeyValues.ForwardedExpressionOf(reached[i]) as Template;
            if (HasAdjacentPlaceholders(value))
                return true;
            foreach (var placeholder in value?.Placeholders ?? [])
            {
                if (reached.Count < MaxKeys && set.Resolve(placeholder) is { } next && !reached.Contains(next))
                    reached.Add(next);
            }
        }
        return false;
    }

    public static bool IsMarker(char character) => character is AnyText or FixedFormat;

    /// <summary>The text with each variable as a placeholder, whose path <paramref name="nameOf"/> may replace.</summary>
    public string Render(Func<string, string> nameOf)
    {
        var text = new StringBuilder();
        var next = 0;
        foreach (var character in Shape)
        {
            if (IsMarker(character) && next < Variables.Length)
                text.Append("${").Append(nameOf(Variables[next++])).Append('}');
            else
                text.Append(character);
        }
        return text.ToString();
    }

    public bool Equals(StoreKeyPattern? other) => other is not null && Shape == other.Shape && Variables.SequenceEqual(other.Variables);

    public override int GetHashCode() => Shape.GetHashCode();

    private static StoreKeyPattern Setting(string path) => new($"${{{path}}}", []);

    private static StoreKeyPattern Join(Template template, Func<Placeholder, StoreKeyPattern> expand)
    {
        string[] variables = [];
        var shape = template.Render(placeholder =>
        {
            var part = expand(placeholder);
            variables = variables.Length == 0 ? part.Variables : [.. variables, .. part.Variables];
            return part.Shape;
        });
        return new(shape, variables);
    }

    private static StoreKeyPattern Expand(string path, Key? key, Func<Placeholder, Key?> resolve, ref int keysLeft)
    {
        if (key is null || --keysLeft < 0)
            return Setting(path);
        if (KeyValues.ForwardedExpressionOf(key) is not Template { Scalar: { IsNull: false, Value.Length: <= MaxTemplateLength } } value)
            return IsSetting(key) ? Setting(path) : new($"{(key.Type is "boolean" or "datetime" ? FixedFormat : AnyText)}", [path]);
        if (key.IsAlias && key != key.CoveringLoad!.Owner)
        {
            return value.WholePlaceholder is { } whole && resolve(whole) is { } branch && KeyValues.CounterpartOf(key, branch) is { } target
                ? Expand(target.Path, target, resolve, ref keysLeft)
                : new($"{AnyText}", [path]);
        }
        if (Scalars.JsonNumber(value.Scalar) is { } number)
            return new(number, []);
        var left = keysLeft;
        var pattern = Join(value, placeholder => Expand(placeholder.Path, resolve(placeholder), resolve, ref left));
        keysLeft = left;
        return pattern;
    }

    // A value that is read from one fixed place, such as an environment variable.
    private static bool IsSetting(Key key) =>
        key.CoveringLoad is null or { Client: not ClientKind.InMemory, Placeholders: [] }
        && key.Record is null or { Placeholders: [] }
        && (key.CoveringLoad is not null || key.Record is { Client: not ClientKind.InMemory });

    private static string NormalizePath(string path)
    {
        List<string> names = [];
        foreach (var name in path.Split('/'))
        {
            if (name == ".." && names is [.., not ".." and var last] && !last.Any(IsMarker))
                names.RemoveAt(names.Count - 1);
            else if (name is not ("" or "."))
                names.Add(name);
        }
        return (path is ['/', ..] ? "/" : "") + string.Join('/', names);
    }
}
