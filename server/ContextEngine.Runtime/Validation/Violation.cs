using ContextEngine.Manifests.Language;
using ContextEngine.Manifests.Model;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime.Engine;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Validation;

/// <summary>A value that breaks a rule of its key. <paramref name="Value"/> is not masked, and is null for a miss.</summary>
internal sealed record Violation(Key Key, BrokenRule Rule, Value? Value)
{
    private const int MaxShownLength = 120;

    /// <summary>The index of the element that breaks the rule, if the value is a list.</summary>
    public int? Element { get; init; }

    public ErrorInfo ToError(Masker masker, string? help = null) =>
        new(
            StateErrorKind.InvalidValue,
            null,
            $"{(Element is { } index ? $"Element {index + 1} of " : "")}`{Key.Path}` is {Show(masker)}, but must {Rule.Expectation} (`{Rule.Property.Name}`).",
            help ?? DefaultHelp(),
            new(Key.Manifest, Rule.Property.Entry.Span)
        );

    /// <summary>Creates the exception. Its chain ends in the key that broke the rule.</summary>
    public StateException ToException(Context context, Masker masker, string? help = null) =>
        context.Fail(ToError(masker, help), context.Chain.Current == Key ? null : Key.Path);

    private string DefaultHelp() =>
        Key switch
        {
            _ when Rule.Property.Kind == PropertyKind.Required => "Supply a value, or give the key a default.",
            { CoveringLoad: not null, Record: not null, IsAlias: false } =>
                "Correct the value in its source. If it comes from the store, delete the key so that it is loaded again.",
            _ => "Correct the value where it comes from, or change the rule.",
        };

    private string Show(Masker masker)
    {
        if (Value is null)
            return "missing";
        // Broken JSON may contain a password, which cannot be found without parsing it.
        if (Value.Text?.Contains('{') == true && Value.Text.Contains(':'))
            return $"a string of {Value.Text.Length} characters";
        var marked = masker.Mark(Value, Key);
        return Phrases.Shorten($"{masker.Show(Element is { } index ? marked.Items[index] : marked)}", MaxShownLength);
    }
}
