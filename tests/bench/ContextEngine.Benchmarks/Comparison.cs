using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using ContextEngine.Testing;
using Perfolizer.Horology;

namespace ContextEngine.Benchmarks;

/// <summary>Two benchmarks of one class. They take turns in short rounds, so that a busy moment on the machine hits both.</summary>
internal sealed record Comparison(string Work, string Against, Type Class, string Ours, string Baseline, double? Target) : IComparison
{
    private const int WarmUps = 2;

    private static readonly Job Brief = Job
        .Default.WithToolchain(InProcessEmitToolchain.Instance)
        .WithIterationTime(TimeInterval.FromMilliseconds(30))
        .WithWarmupCount(1)
        .WithIterationCount(5)
        .WithEvaluateOverhead(false)
        .WithGcForce(false)
        .WithUnrollFactor(1);

    // The first rounds let the JIT reach its last tier, and are thrown away.
    public Task<Result> MeasureAsync(int rounds) =>
        Task.FromResult(
            Result.Of(Work, Against, Target, Enumerable.Range(0, WarmUps + rounds).Select(_ => MeasureRound()).ToList()[WarmUps..])
        );

    private Round MeasureRound()
    {
        using var scratch = new TempFolder();
        var log = new AccumulationLogger();
        var config = ManualConfig
            .CreateEmpty()
            .AddJob(Brief)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddFilter(new NameFilter(name => name == Ours || name == Baseline))
            .AddLogger(log)
            .WithArtifactsPath(scratch.Path)
            .WithOptions(ConfigOptions.DisableLogFile);
        var reports = BenchmarkRunner.Run(Class, config).Reports;
        var ours = Of(Ours);
        return new(
            ours.ResultStatistics.Median,
            Of(Baseline).ResultStatistics.Median,
            ours.GcStats.GetBytesAllocatedPerOperation(ours.BenchmarkCase) ?? 0
        );

        BenchmarkReport Of(string method) =>
            reports.FirstOrDefault(report =>
                report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method && report.ResultStatistics is not null
            ) ?? throw new InvalidOperationException($"{Class.Name}.{method} did not run:\n{log.GetLog()}");
    }
}
