using System.Text.RegularExpressions;
using ContextEngine.Analysis.Checking;
using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;

namespace ContextEngine.Analysis.Rules;

internal sealed partial class MissingDollarRule : Rule
{
    public override string Code => "missing-dollar";

    public override Severity Level => Severity.Warning;

    public override string Summary => "A key's name is written in another template syntax, so it stays literal text.";

    public override string Explanation =>
        """
            Only `${name}` is a placeholder. `{name}`, `{{name}}` and `$name` are sent as they are, so in a store key all users share one
            record. The rule reports them only where the name resolves to a leaf.

            JSON text, PostgreSQL array literals and OData parameters are not reported. Neither is a Redis hash tag before a placeholder, as in
            `{users}:${id}`, unless it is the name of a request input.
            """;

    public override string WrongExample =>
        """
            # request.yml
            user_id:
              _load: { client: InMemory, key: user }
            # app.yml
            cart:
              _store: { client: KVS, key: "cart:{request.user_id}" }
            """;

    public override string RightExample =>
        """
            # request.yml
            user_id:
              _load: { client: InMemory, key: user }
            # app.yml
            cart:
              _store: { client: KVS, key: "cart:${request.user_id}" }
            """;

    public override void Check(FileCheck check)
    {
        foreach (var key in check.Keys)
        {
            Check(check, key, null, key.Default);
            foreach (var block in key.OwnBlocks)
            {
                foreach (var property in block.OwnProperties)
                {
                    if (block.Kind != BlockKind.State && property.Kind != PropertyKind.Other && block.Reads(property.Kind))
                        Check(check, key, property, property.Value);
                }
            }
        }
    }

    private static void Check(FileCheck check, Key key, Property? property, Expression? value)
    {
        switch (value)
        {
            case ListExpression list:
                foreach (var item in list.Items)
                    Check(check, key, property, item);
                break;
            case ObjectExpression map:
                foreach (var field in map.Fields)
                {
                    // A password may contain anything, and must not be quoted in a message.
                    if (property?.Kind == PropertyKind.Headers || !Secrets.IsSecretName(field.Name))
                        Check(check, key, property, field.Value);
                }
                break;
            case Template template:
                for (var i = 0; i <= template.Placeholders.Length; i++)
                {
                    if (template.TextBefore(i).ContainsAny('{', '$') && (property is not null || !key.IsSecret))
                        CheckText(check, key, property, template, i);
                }
                break;
        }
    }

    private static void CheckText(FileCheck check, Key key, Property? property, Template template, int part)
    {
        var text = template.Scalar.Value;
        var from = part == 0 ? 0 : template.Placeholders[part - 1].End;
        for (var match = Lookalike().Match(text, from, template.TextBefore(part).Length); match.Success; match = match.NextMatch())
        {
            if (property?.Kind == PropertyKind.Where && SqlArrayOperator().IsMatch(text.AsSpan(Math.Max(match.Index - 12, 0)..match.Index)))
                continue;
            var name = match.Groups["name"].Value;
            var target = Find(check, key, name);
            // In `$user_id.json`, the name ends before the extension.
            while (match.Value[0] == '$' && target is null && name.LastIndexOf('.') is > 0 and var dot)
                target = Find(check, key, name = name[..dot]);
            if (target is not { IsLeaf: true, Parent: not null } || target == key)
                continue;
            var mayBeHashTag =
                property is { Kind: PropertyKind.Key, Block.Client: ClientKind.Kvs }
                && match.Value == $"{{{name}}}"
                && !name.Contains('.')
                && part < template.Placeholders.Length;
            if (
                mayBeHashTag
                && (!check.Graph.IsRequestInput(target) || Array.Exists(template.Placeholders, used => used.Path == target.Path))
            )
                continue;
            Report(check, property, template.Scalar, match.Index, match.Value[0] == '$' ? $"${name}" : match.Value, name);
        }
    }

    // Resolves a name as a placeholder on the key would.
    private static Key? Find(FileCheck check, Key key, string name)
    {
        if (name.Contains('.') || !check.Dialect.KeysStartWithFileName)
            return check.Files.Find(name).Key;
        var parent = key.Parent is { Parent: null } ? check.Manifest.Root : key.Parent;
        return parent?.Child(name) is { } sibling && sibling != key ? sibling : key.Child(name);
    }

    private static void Report(FileCheck check, Property? property, YamlScalar scalar, int start, string written, string name)
    {
        var span = scalar.SourceSpan(start, start + written.Length);
        if (!check.CanReport(span))
            return;
        var placeholder = $"${{{name}}}";
        var effect = property is { Block.Kind: BlockKind.Store, Kind: PropertyKind.Key or PropertyKind.Url }
            ? $"so every value of {MessageText.Code(name)} gets the same record"
            : "so it stays literal text";
        // A placeholder needs quotes inside `{ }`, where `$name` does not.
        var (replaced, text) =
            scalar.Style == ScalarStyle.Plain && written[0] == '$'
                ? (scalar.Span, SyntaxErrorHelpers.Quote(scalar.Value.Remove(start, written.Length).Insert(start, placeholder)))
                : (span, placeholder);
        check.Report(
            span,
            new($"{MessageText.Code(written)} is not a placeholder, {effect}.", $"Write {MessageText.Code(placeholder)}.")
            {
                Fixes = [new QuickFix.Replace($"Change to `{placeholder}`", replaced, text)],
            }
        );
    }

    // `$name` is something else in `v$session`, `$tag$`, `?$filter=` and `{"$ref": 1}`.
    [GeneratedRegex(
        """\{\{ ?(?<name>(?>[\w.-]{1,200})) ?\}\}|\{(?<name>(?>[\w.-]{1,200}))\}|(?<![\p{L}$])\$(?<name>(?>[\p{L}_][\w.]{0,200}))(?![$=]|" ?:)"""
    )]
    private static partial Regex Lookalike();

    [GeneratedRegex(@"(#>>?|#-|@>|<@|&&|\?[|&]|(ANY|ALL|any|all) ?\() *'\z")]
    private static partial Regex SqlArrayOperator();
}
