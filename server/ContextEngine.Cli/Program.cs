using System.CommandLine;
using ContextEngine.Cli.Commands;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli;

internal static class Program
{
    /// <summary>Every command, in the order of the help. Making one must load nothing that only running it needs.</summary>
    public static Command[] Commands(Terminal terminal) =>
        [
            CheckCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            EvalCommand.Create(terminal),
            ReplCommand.Create(terminal),
            EffectsCommand.Create(terminal),
            IndexCommand.Create(terminal),
            ImpactCommand.Create(terminal),
            DiffCommand.Create(terminal),
            GraphCommand.Create(terminal),
            DocsCommand.Create(terminal),
            TypesCommand.Create(terminal),
            ScaffoldCommand.Create(terminal),
            InitCommand.Create(terminal),
            LspCommand.Create(terminal),
        ];

    private static int Main(string[] args)
    {
        if (args is ["check", ..])
            PutOffCollecting();
        return Runner.Run(args, Terminal.OfProcess());
    }

    /// <summary>Nearly all that a check allocates lives until it ends, so the collector would only copy it, and stop every core for that.</summary>
    private static void PutOffCollecting()
    {
        const long Allowance = 192 * 1024 * 1024;
        // The runtime sets aside as much again for large objects.
        if (Environment.Is64BitProcess && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= 8 * Allowance)
            GC.TryStartNoGCRegion(Allowance);
    }
}
