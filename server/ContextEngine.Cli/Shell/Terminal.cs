using System.Runtime.InteropServices;
using System.Text;
using ContextEngine.Cli.Output;
using ContextEngine.Generators;
using ContextEngine.Workspaces.Configuring;
using ContextEngine.Workspaces.Discovery;
using ContextEngine.Workspaces.Revisions;

namespace ContextEngine.Cli.Shell;

/// <summary>A command's streams, working folder and environment. Tests supply their own to run commands in-process.</summary>
/// <param name="output">Standard output, for results. It is flushed when the command ends.</param>
/// <param name="error">Standard error, for all other messages.</param>
/// <param name="workingFolder">The folder that relative paths are resolved against.</param>
internal sealed class Terminal(TextWriter output, TextWriter error, string workingFolder)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public TextWriter Out { get; } = output;

    public TextWriter Error { get; } = error;

    public string WorkingFolder => field ??= CanonicalPath.Of(workingFolder);

    public Func<TextReader> OpenInput { get; init; } = () => TextReader.Null;

    /// <summary>Whether standard input is a terminal.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Whether the reader of <see cref="Out"/> has closed the pipe, as <c>head</c> does. Later writes are discarded.</summary>
    public Func<bool> IsOutClosed { get; init; } = () => false;

    public Func<string, string?> Variable { get; init; } = _ => null;

    public Style OutStyle { get; init; } = Style.Plain;

    public Style ErrorStyle { get; init; } = Style.Plain;

    public PathMap Paths => field ??= new();

    public GitOptions GitOptions => new(Variable(Git.ProgramVariable), WorkingFolder, DisplayPath);

    public static Terminal OfProcess()
    {
        // With UTF-16 the Windows console shows every character, and its code page is left alone.
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
            Console.OutputEncoding = Encoding.Unicode;
        var output =
            OperatingSystem.IsWindows() && !Console.IsOutputRedirected
                ? Console.Out
                : new StreamWriter(Console.OpenStandardOutput(), Utf8, 16 * 1024);
        var error =
            OperatingSystem.IsWindows() && !Console.IsErrorRedirected
                ? Console.Error
                : new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true };
        return new(output, error, ".")
        {
            OpenInput = OpenStandardInput,
            IsInteractive = !Console.IsInputRedirected,
            IsOutClosed = IsStandardOutputClosed,
            Variable = Environment.GetEnvironmentVariable,
            OutStyle = Style.For(!Console.IsOutputRedirected, Environment.GetEnvironmentVariable),
            ErrorStyle = Style.For(!Console.IsErrorRedirected, Environment.GetEnvironmentVariable),
        };
    }

    /// <summary>The canonical form of a path that the user wrote.</summary>
    public string Resolve(string path) => Paths.Canonical(Path.GetFullPath(path.Length == 0 ? "." : path, WorkingFolder));

    /// <summary>Formats a canonical path for output: relative to the working folder, with forward slashes.</summary>
    public string DisplayPath(string path) =>
        CanonicalPath.Relative(WorkingFolder, CanonicalPath.IsWithin(path, WorkingFolder) ? path : Paths.UserPath(path));

    /// <summary>The name of the profile to use: that of <c>--profile</c>, or else that of the environment. Null for the default.</summary>
    public string? ProfileName(string? option) => option ?? Variable(ProfileResolver.Variable);

    public void Fail(string message, string? help = null) => WriteMessage(ErrorStyle.Red("error"), message, help);

    public void Warn(string message, string? help = null) => WriteMessage(ErrorStyle.Yellow("warning"), message, help);

    private void WriteMessage(string label, string message, string? help)
    {
        try
        {
            Error.WriteLine($"{label}: {ErrorStyle.Bold(DisplayText.Safe(message))}");
            if (help is not null)
                Error.WriteLine($"  {ErrorStyle.Cyan("help")}: {DisplayText.Safe(help)}");
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // Standard error is not writable. The exit status still reports the error.
        }
    }

    private static TextReader OpenStandardInput()
    {
        if (Console.IsInputRedirected)
            return new StreamReader(Console.OpenStandardInput(), Utf8, detectEncodingFromByteOrderMarks: true);
        Console.InputEncoding = OperatingSystem.IsWindows() ? Encoding.Unicode : Utf8;
        return Console.In;
    }

    // .NET ignores write errors on a closed pipe, so ask the operating system with poll(2).
    private static bool IsStandardOutputClosed()
    {
        const short Writable = 0x4,
            ErrorOrHangUp = 0x8 | 0x10;
        var request = new PollRequest { Descriptor = 1, Events = Writable };
        return !OperatingSystem.IsWindows() && Poll(ref request, 1, 0) > 0 && (request.ReturnedEvents & ErrorOrHangUp) != 0;
    }

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short ReturnedEvents;
    }
}
