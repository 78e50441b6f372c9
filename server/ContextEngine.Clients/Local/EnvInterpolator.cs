using System.Text;
using ContextEngine.Manifests;

namespace ContextEngine.Clients;

/// <summary>Expands <c>$NAME</c>, <c>${NAME}</c> and forms such as <c>${NAME:-default}</c> in the values of one <c>.env</c> file.</summary>
internal sealed class EnvInterpolator(string path, Func<string, string?> lookUp)
{
    private const string LiteralHelp = "For a literal `$`, write `$$` or put the value in single quotes.";

    private readonly StringBuilder _value = new();
    private long _expandedLength;
    private int _line;

    public string Expand(EnvEntry entry)
    {
        _line = entry.Line;
        _value.Clear();
        Append(entry.Template, depth: 0);
        return _value.ToString();
    }

    private void Append(ReadOnlySpan<char> template, int depth)
    {
        if (depth > Limits.MaxNestingLevels)
            throw Error(
                $"variables are nested more than {Limits.MaxNestingLevels} levels deep.",
                "Split the value into several variables."
            );
        while (template.IndexOf('$') is >= 0 and var dollar)
        {
            _value.Append(template[..dollar]);
            template = template[(dollar + 1)..];
            var length = NameLength(template);
            if (length > 0)
                AppendVariable(lookUp(template[..length].ToString()));
            else if (template is ['{', ..])
            {
                length = BracedLength(template);
                AppendBraced(template[1..(length - 1)], depth);
            }
            else
            {
                _value.Append('$');
                length = template is ['$', ..] ? 1 : 0;
            }
            template = template[length..];
        }
        _value.Append(template);
    }

    private void AppendBraced(ReadOnlySpan<char> content, int depth)
    {
        var name = content[..NameLength(content)].ToString();
        var rest = content[name.Length..];
        var emptyIsUnset = rest is [':', _, ..];
        if (emptyIsUnset)
            rest = rest[1..];
        if (name.Length == 0 || rest is not ([] or ['-' or '+' or '?', ..]))
            throw Error("`${` must be followed by a variable, as in `${NAME}` or `${NAME:-default}`.", LiteralHelp);

        var value = lookUp(name);
        var isSet = value is not null && !(emptyIsUnset && value.Length == 0);
        if (rest is ['?', ..] && !isSet)
        {
            var reason = rest.Length > 1 ? $": {rest[1..].TrimEnd('.')}" : "";
            throw Error(
                $"the required variable {name} is {(value is null ? "not set" : "empty")}{reason}.",
                "Set it in the environment, or on a line above."
            );
        }
        if (rest is ['-', ..] && !isSet || rest is ['+', ..] && isSet)
            Append(rest[1..], depth + 1);
        else if (rest is not ['+', ..])
            AppendVariable(value);
    }

    private void AppendVariable(string? value)
    {
        // Each line can double the one above it, so a small file could fill the memory.
        _expandedLength += value?.Length ?? 0;
        if (_expandedLength > Limits.MaxBytes)
            throw Error("the expanded variables exceed the limit of 16 MiB.", "Repeat long values less often.");
        _value.Append(value);
    }

    private int BracedLength(ReadOnlySpan<char> text)
    {
        var open = 0;
        for (var at = 0; at < text.Length; at++)
        {
            if (text[at] == '{')
                open++;
            else if (text[at] == '}' && --open == 0)
                return at + 1;
        }
        return text.LastIndexOf('}') is >= 0 and var last ? last + 1 : throw Error("a `${` has no closing `}`.", LiteralHelp);
    }

    private static int NameLength(ReadOnlySpan<char> text)
    {
        var length = 0;
        while (
            length < text.Length
            && (char.IsAsciiLetter(text[length]) || text[length] == '_' || (length > 0 && char.IsAsciiDigit(text[length])))
        )
            length++;
        return length;
    }

    private ClientException Error(string message, string help) => new EnvError(_line, message, help).In(path);
}
