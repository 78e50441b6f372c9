using System.Text.Json;
using ContextEngine.Cli.Shell;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Text;
using ContextEngine.Runtime;

namespace ContextEngine.Cli.Generating.Scaffolding;

/// <summary>A JSON document that <c>scaffold</c> reads.</summary>
/// <param name="Name">How messages name it.</param>
/// <param name="Folder">Where the paths in it start.</param>
/// <param name="Root">All of it.</param>
internal sealed record JsonInput(string Name, string Folder, Value Root)
{
    /// <summary>Reads a file, or for <c>-</c> the standard input.</summary>
    public static JsonInput Read(Terminal terminal, string written)
    {
        if (written == "-")
            return Parse("standard input", terminal.WorkingFolder, ReadInput(terminal));
        var path = terminal.Resolve(written);
        var name = terminal.Shown(path);
        if (!File.Exists(path))
            throw new UsageException(
                $"{name} {(Directory.Exists(path) ? "is a folder" : "does not exist")}.",
                "Name a JSON file, or `-` for the standard input."
            );
        // It may be a pipe, which has no length.
        using var stream = File.OpenRead(path);
        var bytes = new byte[Limits.Bytes + 1];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        var (text, _, fault) = length <= Limits.Bytes ? TextDecoder.Decode(bytes.AsSpan(0, length)) : throw TooLarge(name);
        return fault is null
            ? Parse(name, Path.GetDirectoryName(path)!, text.Content)
            : throw new UsageException($"{name}: {fault.Message}", fault.Help);
    }

    /// <summary>What a JSON Pointer such as <c>/items/0</c> leads to, if anything.</summary>
    public static Value? Follow(Value start, string pointer)
    {
        var at = pointer is "" or ['/', ..] ? start : null;
        foreach (var step in pointer.Split('/').Skip(1))
        {
            if (at?.Kind == ValueKind.List)
                at = int.TryParse(step, out var index) ? at.Items.ElementAtOrDefault(index) : null;
            else
                at = at?[step.Replace("~1", "/").Replace("~0", "~")];
        }
        return at;
    }

    private static string ReadInput(Terminal terminal)
    {
        var text = new char[Limits.Bytes + 1];
        var length = terminal.OpenInput().ReadBlock(text);
        return length <= Limits.Bytes ? new(text, 0, length) : throw TooLarge("The standard input");
    }

    private static UsageException TooLarge(string name) => new($"{name} is over 16 MiB.", "Give a part of it.");

    private static JsonInput Parse(string name, string folder, string text)
    {
        try
        {
            return new(name, folder, Value.Parse(text));
        }
        catch (JsonException fault)
        {
            // The parser's own message quotes the text, which may hold secrets.
            throw new UsageException(
                $"{name} is not valid JSON{(fault.LineNumber is { } line ? $" at line {line + 1}" : "")}.",
                $"Give one JSON value, without comments or trailing commas, and at most {ValueJson.MaxDepth} levels deep."
            );
        }
    }
}
