using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Calls;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Engine;

/// <summary>Resolves placeholders. All of a block's are resolved before its client is called, so an incomplete request is never sent.</summary>
internal sealed class PlaceholderBinder(Request request, Reader reader)
{
    private Func<Context, Placeholder, ValueTask<Value?>> Resolve => field ??= ResolveAsync;

    public async ValueTask<Bindings> BindAsync(Context context, Placeholder[] placeholders)
    {
        if (placeholders.Length == 0)
            return Bindings.None;
        var values = placeholders is [var only]
            ? [await ResolveAsync(context, only).ConfigureAwait(false)]
            : await Fork.RunAsync(context, placeholders, Resolve, request.IsSerial).ConfigureAwait(false);

        var renderedBytes = 0L;
        for (var i = 0; i < placeholders.Length; i++)
        {
            if (placeholders[i].IsInTemplate)
                renderedBytes += values[i]!.Size;
            if (renderedBytes > Manifests.Limits.MaxBytes)
                throw context.Fail(ErrorInfo.TooLarge(ManifestSpan.Of(placeholders[i])));
        }
        return new(placeholders, values!);
    }

    private static StateException Unresolved(Context context, Placeholder placeholder, string what, string help) =>
        context.Fail(new(StateErrorKind.UnresolvedPlaceholder, null, $"`{placeholder}` {what}.", help, ManifestSpan.Of(placeholder)));

    private async ValueTask<Value?> ResolveAsync(Context context, Placeholder placeholder)
    {
        if (placeholder.IsMalformed)
            throw Unresolved(context, placeholder, "is not a well-formed placeholder", "Write it as `${file.key}`.");
        var target = await request.FindAsync(context, placeholder.Path, placeholder).ConfigureAwait(false);
        var value = await reader.GetAsync(context, target, Visit.Get, placeholder).ConfigureAwait(false)
            ?? throw Unresolved(
                context,
                placeholder,
                "has no value",
                $"Pass `{target.Path}` as an input, set it first, or give it a default."
            );
        if (placeholder.ListBinding is not null && value.Kind == ValueKind.List)
        {
            return value.Items.FirstOrDefault(item => item.Kind is ValueKind.List or ValueKind.Map) is not { } nested
                ? value
                : throw Unresolved(
                    context,
                    placeholder,
                    $"contains {TypeCheck.Describe(nested)}, which cannot be bound as a parameter",
                    "Use a list of strings, numbers or booleans. A load gives one with `many` and `pick`."
                );
        }
        if (placeholder.IsInTemplate && value.Text is null)
        {
            throw Unresolved(
                context,
                placeholder,
                $"is {TypeCheck.Describe(value)}, which cannot be inserted into a string",
                value.Kind switch
                {
                    ValueKind.Null => $"Give `{target.Path}` a value or a default.",
                    ValueKind.List when placeholder.Property?.Kind == Manifests.Language.PropertyKind.Where =>
                        $"To compare with each element, write `IN ({placeholder})`, without quotes.",
                    _ => "Refer to a key whose value is a string, a number or a boolean.",
                }
            );
        }
        return value;
    }
}
