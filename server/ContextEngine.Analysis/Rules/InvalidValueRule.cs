using System.Globalization;
using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed class InvalidValueRule : Rule
{
    public override string Code => "invalid-value";

    public override Severity Level => Severity.Error;

    public override string Summary => "A property has an invalid value.";

    public override string Explanation =>
        """
            Examples are a `ttl` that is not a whole number of seconds above 0, an unknown `type`, a placeholder in a `map`, and a list
            where text is needed. A load with such a value fails whenever it has to run. With such a store, `set`, `delete` and `exists`
            fail, and `get` fails unless a load returns a value. In `_state`, the property is ignored.

            A default that breaks a constraint of its key, or cannot be converted, makes `get` fail with `InvalidValue` whenever it is used.

            Two values that the engine accepts as written get a warning: text in curly quotes, and a `State` load whose `key` is the path
            of a key without `${…}`. So do values that only a custom client could use: a `url` that is not HTTP, and a connection with
            an unknown `sslmode` or an invalid `port`.

            In the `context` dialect the application chooses the format of a store's `key`. A `Db` key that is not `table.column.value`
            is therefore only info: it cannot be evaluated here.
            """;

    public override string WrongExample =>
        """
            rates:
              _store: { client: KVS, key: rates, ttl: 10 minutes }
            """;

    public override string RightExample =>
        """
            rates:
              _store: { client: KVS, key: rates, ttl: 600 }
            """;

    public override ParseRequirement RequiresParsed => ParseRequirement.OwnEntry;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            CurlyQuoteCheck.Check(check, key.Entry.Key);
            CurlyQuoteCheck.Check(check, key.Default);
            if (key is { Rules: { } rules, Default: { } value })
                DefaultCheck.Check(check, key, rules, value);
        }
        foreach (var block in check.Blocks)
        {
            foreach (var property in block.OwnProperties)
            {
                if (property.Errors.Length == 0 && (property.Kind == PropertyKind.Client || block.Reads(property.Kind)))
                    CheckSuspiciousValue(check, property);
                // A property that the client does not accept is reported as `unknown-property`, whatever its value.
                if (property.Errors.Length == 0 || block.Use?.Accepts(property.Kind) == false)
                    continue;
                foreach (var error in property.Errors)
                {
                    if (!check.CanReport(error.Span))
                        continue;
                    var suggestion = SuggestValue(property);
                    check.Report(
                        error.Span,
                        new(error.Message, suggestion is null ? error.Help : $"Did you mean `{suggestion}`?")
                        {
                            Severity = error.IsLimitation ? Severity.Info : null,
                            Fixes = Suggestions.ReplaceFix(error.Span, suggestion),
                        }
                    );
                }
            }
        }
    }

    private static void CheckSuspiciousValue(FileCheck check, Property property)
    {
        CurlyQuoteCheck.Check(check, property.Value);
        ConnectionCheck.Check(check, property);
        if (property.Kind == PropertyKind.Client && check.Dialect.AllowsCustomNames)
            CurlyQuoteCheck.Check(check, property.Entry.Value);
        foreach (var entry in property.Map?.Entries ?? [])
            CurlyQuoteCheck.Check(check, entry.Entry.Value);
        if (
            property
            is not { Kind: PropertyKind.Key, Block.Client: ClientKind.State, Value: Template { Placeholders: [], Scalar: var scalar } }
        )
            return;
        var path = scalar.Value;
        if (
            !path.Contains('.')
            || !Array.TrueForAll(path.Split('.'), name => DottedName.IsName(name))
            || path.AsSpan().ContainsAny('"', '\\')
        )
            return;
        if (check.Files.Find(path).Key is null)
            return;
        check.Report(
            scalar.Span,
            new(
                $"{MessageText.Code(path)} is not in a placeholder, so this alias returns that text instead of the key's value.",
                $"Write {MessageText.Code($"${{{path}}}")}."
            )
            {
                Severity = Severity.Warning,
                Fixes = Suggestions.ReplaceFix(scalar.Span, $"\"${{{path}}}\""),
            }
        );
    }

    private static string? SuggestValue(Property property) =>
        (property.Term?.Shape, (CurlyQuotes.Inside(property.Entry.Value) ?? property.Text)?.ToLowerInvariant()) switch
        {
            (PropertyShape.TypeName, { } written) => TypeFor(written),
            (PropertyShape.Boolean, "true" or "yes" or "on" or "1") => "true",
            (PropertyShape.Boolean, "false" or "no" or "off" or "0") => "false",
            (PropertyShape.Seconds, { } written) => SecondsIn(written),
            _ => null,
        };

    private static string? SecondsIn(string duration)
    {
        var unit = duration.AsSpan().TrimStart("0123456789");
        var factor = unit.Trim() switch
        {
            "" or "s" or "sec" or "second" or "seconds" => 1L,
            "m" or "min" or "minute" or "minutes" => 60,
            "h" or "hour" or "hours" => 3600,
            "d" or "day" or "days" => 86_400,
            _ => 0,
        };
        return
            int.TryParse(duration.AsSpan(..^unit.Length), CultureInfo.InvariantCulture, out var count)
            && count * factor is > 0 and <= int.MaxValue
            ? (count * factor).ToString(CultureInfo.InvariantCulture)
            : null;
    }

    private static string? TypeFor(string written) =>
        written switch
        {
            "str" or "text" => "string",
            "int" or "long" => "integer",
            "number" or "double" or "decimal" => "float",
            "bool" => "boolean",
            "date" or "time" or "timestamp" => "datetime",
            "array" => "list",
            "object" or "dict" => "map",
            _ => NearestName.Among(Vocabulary.Types.Select(type => type.Name), written),
        };
}
