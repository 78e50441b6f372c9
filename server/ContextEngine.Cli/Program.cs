using System.CommandLine;
using ContextEngine.Cli.Commands;
using ContextEngine.Cli.Shell;

namespace ContextEngine.Cli;

internal static class Program
{
    /// <summary>All commands, in the order of the help. For fast startup, creating a command must not load the code that runs it.</summary>
    public static Command[] Commands(Terminal terminal) =>
        [
            CheckCommand.Create(terminal),
            ExplainCommand.Create(terminal),
            TestCommand.Create(terminal),
            EvalCommand.Create(terminal),
            ReplCommand.Create(terminal),
            EffectsCommand.Create(terminal),
            IndexCommand.Create(terminal),
            ImpactCommand.Create(terminal),
            DiffCommand.Create(terminal),
            MigrateCommand.Create(terminal),
            AuditCommand.Create(terminal),
            GraphCommand.Create(terminal),
            DocsCommand.Create(terminal),
            TypesCommand.Create(terminal),
            ScaffoldCommand.Create(terminal),
            SchemaCommand.Create(terminal),
            InitCommand.Create(terminal),
            LspCommand.Create(terminal),
        ];

    private static int Main(string[] args)
    {
        if (args is ["check", ..])
            DelayGarbageCollection();
        return Runner.Run(args, Terminal.OfProcess());
    }

    /// <summary>Delays garbage collection. Almost everything that <c>check</c> allocates lives until exit, so collecting only pauses all threads.</summary>
    private static void DelayGarbageCollection()
    {
        const long Allowance = 256 * 1024 * 1024;
        // The runtime reserves the same amount again for the large object heap.
        if (Environment.Is64BitProcess && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= 6 * Allowance)
            GC.TryStartNoGCRegion(Allowance);
    }
}
