using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Syntax;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Editor.Cards;

/// <summary>Renders a value as one line of YAML, with secrets masked and short paths expanded.</summary>
internal static class ValueText
{
    private const int MaxLength = 200;
    private const int MaxItems = 8;

    public static string Of(Expression value, bool isSecret) => Phrases.Shorten(Write(value, isSecret, inFlow: false), MaxLength);

    private static string Write(Expression value, bool isSecret, bool inFlow) =>
        value switch
        {
            // A value that is just a placeholder refers to the secret without revealing it.
            Template { Placeholders: [{ IsMalformed: false } only] } template when only.End - only.Start == template.Scalar.Value.Length =>
                Write(template, inFlow),
            _ when isSecret => Secrets.Mask,
            ListExpression list => $"[{Joined(list.Items, item => Write(item, false, true))}]",
            ObjectExpression fields => $"{{{Joined(fields.Fields, Write)}}}",
            _ => Write((Template)value, inFlow),
        };

    private static string Write(ExpressionField field) => $"{field.Name}: {Write(field.Value, IsSecret(field), true)}";

    private static bool IsSecret(ExpressionField field) =>
        field.Value is ObjectExpression ? Secrets.IsSecretName(field.Name) : Secrets.IsSecretHeader(field.Name);

    private static string Write(Template template, bool inFlow)
    {
        if (template.Scalar.Kind != ScalarKind.Text)
            return template.Scalar.IsNull ? "null" : template.Scalar.Value;
        var text = template.Render(placeholder => placeholder.ShortTarget is { } key ? $"${{{key.Path}}}" : placeholder.ToString());
        return YamlText.Scalar(Secrets.MaskUrls(text).TrimEnd('\n').Replace('\n', ' '), inFlow);
    }

    private static string Joined<T>(T[] items, Func<T, string> write) =>
        string.Join(", ", items.Take(MaxItems).Select(write)) + (items.Length > MaxItems ? ", …" : "");
}
