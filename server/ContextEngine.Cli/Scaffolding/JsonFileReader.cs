using ContextEngine.Cli.Shell;
using ContextEngine.Generators.Scaffolding;
using ContextEngine.Manifests;
using ContextEngine.Manifests.Text;

namespace ContextEngine.Cli.Scaffolding;

/// <summary>Reads the JSON files for <c>scaffold</c>. Each file is read once, so a schema that refers to itself is the same object.</summary>
internal sealed class JsonFileReader(Terminal terminal)
{
    private const string StandardInput = "-";

    private readonly Dictionary<string, JsonInput> _files = [];

    /// <summary>Opens a file from the command line, or standard input for <c>-</c>.</summary>
    public JsonInput Open(string argument)
    {
        if (argument == StandardInput)
            return ReadStandardInput();
        var path = terminal.Resolve(argument);
        return _files.TryGetValue(path, out var file) ? file : _files[path] = ReadFile(path);
    }

    /// <summary>Opens the target of a <c>$ref</c>. Returns null if it is missing or has no length, as a pipe or device does.</summary>
    public JsonInput? OpenReferenced(string path) => new FileInfo(path) is { Exists: true, Length: > 0 } ? Open(path) : null;

    private JsonInput ReadFile(string path)
    {
        var name = terminal.DisplayPath(path);
        if (!File.Exists(path))
            throw new UsageException(
                $"{name} {(Directory.Exists(path) ? "is a folder" : "does not exist")}.",
                "Pass a JSON file, or `-` for standard input."
            );
        // The file may be a pipe, whose length is unknown.
        using var stream = File.OpenRead(path);
        var bytes = new byte[Limits.MaxBytes + 1];
        var length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        if (length > Limits.MaxBytes)
            throw TooLarge(name);
        var (text, _, error) = TextDecoder.Decode(bytes.AsSpan(0, length));
        if (error is not null)
            throw new UsageException($"{name}: {error.Message}", error.Help);
        return JsonInput.Parse(name, Path.GetDirectoryName(path)!, text.Content);
    }

    private JsonInput ReadStandardInput()
    {
        var text = new char[Limits.MaxBytes + 1];
        var length = terminal.OpenInput().ReadBlock(text);
        if (length > Limits.MaxBytes)
            throw TooLarge("The standard input");
        return JsonInput.Parse("standard input", terminal.WorkingFolder, new(text, 0, length));
    }

    private static UsageException TooLarge(string name) => new($"{name} is over 16 MiB.", "Pass a smaller part of it.");
}
