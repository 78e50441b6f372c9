using ContextEngine.Manifests.Model;
using ContextEngine.Runtime.Tracing;

namespace ContextEngine.Runtime.Calls;

/// <summary>Spells out URLs, file paths and headers so that a value stays a value. What cannot is refused with a <see cref="ClientException"/>.</summary>
internal static class SafeText
{
    public static Value Url(Template url, Bindings bindings)
    {
        RefuseSpecialSegments(url, bindings, "?#", placeholder => placeholder.Start > 0);
        return bindings.TextOf(url, (placeholder, text) => placeholder.Start == 0 ? text : Uri.EscapeDataString(text));
    }

    public static Value FilePath(Template path, Bindings bindings)
    {
        // A placeholder that is the whole key was meant as a path. The file client keeps it under the root.
        if (path.Placeholders is [{ Start: 0 } only] && only.End == path.Scalar.Value.Length)
            return bindings[only].Text!.Split('/', '\\').Contains("..") ? throw ChangesPath(only) : bindings.TextOf(path);
        RefuseSpecialSegments(path, bindings, "", _ => true);
        return bindings.TextOf(path, (placeholder, text) =>
            text.AsSpan().ContainsAny('/', '\\', '\0') ? throw ChangesPath(placeholder) : text
        );
    }

    public static Dictionary<string, string> Headers(ObjectExpression headers, Bindings bindings, Masker masker)
    {
        var spelled = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var (name, header) in headers.Fields)
        {
            if (header.Node.IsNull)
                continue;
            var value = bindings.TextOf((Template)header);
            if (Secrets.IsSecretHeader(name))
                RememberSecret(value.Text!, masker);
            if (value.Text.AsSpan().ContainsAny('\r', '\n', '\0'))
            {
                throw new ClientException(
                    ClientFailure.Failed,
                    $"The value of the header `{name}` has a line break.",
                    "Remove it from the value. A block scalar needs `>-` to lose its last one."
                );
            }
            spelled[name] = value.Text!;
        }
        return spelled;
    }

    // A server may echo the token of "Bearer token", or one cookie of several, without the rest.
    private static void RememberSecret(string header, Masker masker)
    {
        masker.MarkWhole(header);
        foreach (var item in header.Split(';', StringSplitOptions.TrimEntries))
            masker.MarkWhole(item[(item.AsSpan().TrimEnd('=').IndexOfAny(' ', '=') + 1)..]);
    }

    // Encoding does not help against a segment that is empty, "." or "..": each leads to another resource.
    private static void RefuseSpecialSegments(Template template, Bindings bindings, string pathEnds, Func<Placeholder, bool> isValue)
    {
        var dots = 0;
        var isOther = false;
        Placeholder? culprit = null;
        for (var i = 0; i <= template.Placeholders.Length; i++)
        {
            if (!Scan(template.TextBefore(i), isStructure: true))
                return;
            if (i == template.Placeholders.Length)
                break;
            var placeholder = template.Placeholders[i];
            if (isValue(placeholder))
                culprit = placeholder;
            if (!Scan(bindings[placeholder].Text, isStructure: !isValue(placeholder)))
                return;
        }
        EndSegment();

        bool Scan(ReadOnlySpan<char> text, bool isStructure)
        {
            foreach (var character in text)
            {
                if (isStructure && (character is '/' or '\\' || pathEnds.Contains(character)))
                    EndSegment();
                else if (character == '.')
                    dots++;
                else
                    isOther = true;
                if (isStructure && pathEnds.Contains(character))
                    return false;
            }
            return true;
        }

        void EndSegment()
        {
            if (culprit is not null && !isOther && dots <= 2)
                throw ChangesPath(culprit);
            dots = 0;
            isOther = false;
            culprit = null;
        }
    }

    private static ClientException ChangesPath(Placeholder placeholder) =>
        new(
            ClientFailure.Failed,
            $"The value of `{placeholder}` would lead to another path than the manifest means.",
            "It must stay inside one name: not empty, not `.` or `..`, and in a file's path without a slash."
        );
}
