using System.CommandLine;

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

    private static int Main(string[] args) => Runner.Run(args, Terminal.OfProcess());
}
