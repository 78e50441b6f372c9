using System.Diagnostics;

namespace ContextEngine.Testing.Servers;

/// <summary>Finds and runs the programs of the database servers.</summary>
internal static class Programs
{
    // xunit skips a test whose exception starts with this.
    private const string SkipMark = "$XunitDynamicSkip$";

    /// <summary>The path of the first name found. Without one the test is skipped, or with CI=true fails.</summary>
    public static string Find(string package, params string[] names)
    {
        var found = names
            .SelectMany(name => Folders().Select(folder => Path.Join(folder, OperatingSystem.IsWindows() ? name + ".exe" : name)))
            .FirstOrDefault(File.Exists);
        return found ?? throw Missing($"{names[0]} is not installed. Install the package {package} to run this test.");
    }

    /// <summary>To throw this skips the test, or with CI=true fails it.</summary>
    public static InvalidOperationException Missing(string message) =>
        new(
            (string.Equals(Environment.GetEnvironmentVariable("CI"), "true", StringComparison.OrdinalIgnoreCase) ? "" : SkipMark) + message
        );

    public static ProcessStartInfo Describe(string program, IEnumerable<string> arguments, string user = null) =>
        new(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardInputEncoding = new System.Text.UTF8Encoding(false),
            WorkingDirectory = Path.GetTempPath(),
            UserName = user,
        };

    /// <summary>Runs a program to its end, and returns its output. Any status but 0 is an exception.</summary>
    public static string Run(ProcessStartInfo start, string input = "")
    {
        using var process = Process.Start(start);
        var (output, errors) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        using (var writer = process.StandardInput)
            writer.Write(input);
        if (!process.WaitForExit(Wait.Limit))
        {
            process.Kill(entireProcessTree: true);
            throw new TimeoutException($"{start.FileName} did not end.");
        }
        return process.ExitCode == 0
            ? output.Result.Trim()
            : throw new InvalidOperationException($"{start.FileName} failed: {errors.Result}{output.Result}");
    }

    /// <summary>Debian and Homebrew keep some of the programs off PATH.</summary>
    private static IEnumerable<string> Folders() =>
        [
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
            "/usr/sbin",
            .. Versions("/usr/lib/postgresql", "*"),
            .. Versions("/opt/homebrew/opt", "postgresql*"),
        ];

    private static IEnumerable<string> Versions(string parent, string pattern) =>
        Directory.Exists(parent)
            ? Directory.GetDirectories(parent, pattern).OrderDescending().Select(folder => Path.Join(folder, "bin"))
            : [];
}
