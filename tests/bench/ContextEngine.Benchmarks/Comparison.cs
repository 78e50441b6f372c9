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

/// <summary>The medians over all rounds. <paramref name="Ratio"/> is the median of each round's own ratio.</summary>
internal sealed record Result(
    string Work,
    string Against,
    double Nanoseconds,
    double BaselineNanoseconds,
    long AllocatedBytes,
    double Ratio,
    double LowestRatio,
    double HighestRatio,
    double? Target
);

/// <summary>Two benchmarks of one class. They take turns in short rounds, so that a busy moment on the machine hits both.</summary>
internal sealed record Comparison(string Work, string Against, Type Class, string Ours, string Baseline, double? Target)
{
    private static readonly Job Brief = Job
        .Default.WithToolchain(InProcessEmitToolchain.Instance)
        .WithIterationTime(TimeInterval.FromMilliseconds(30))
        .WithWarmupCount(1)
        .WithIterationCount(5)
        .WithEvaluateOverhead(false)
        .WithGcForce(false)
        .WithUnrollFactor(1);

    public Result Measure(int rounds)
    {
        // The first rounds let the JIT reach its last tier, and are thrown away.
        // Where three processes share the cores, both that and a steady median take longer.
        var scale = Class == typeof(Request) ? 5 : 1;
        var warmUps = 2 * scale;
        var measured = Enumerable.Range(0, warmUps + (rounds * scale)).Select(_ => Round()).ToList()[warmUps..];
        var ratios = measured.Select(round => Time(round.Ours) / Time(round.Baseline)).ToList();
        return new(
            Work,
            Against,
            Median(measured.Select(round => Time(round.Ours))),
            Median(measured.Select(round => Time(round.Baseline))),
            measured.Min(round => round.Ours.GcStats.GetBytesAllocatedPerOperation(round.Ours.BenchmarkCase) ?? 0),
            Median(ratios),
            ratios.Min(),
            ratios.Max(),
            Target
        );
    }

    private static double Time(BenchmarkReport report) => report.ResultStatistics.Median;

    private static double Median(IEnumerable<double> numbers) => numbers.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;

    private (BenchmarkReport Ours, BenchmarkReport Baseline) Round()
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
        return (Of(Ours), Of(Baseline));

        BenchmarkReport Of(string method) =>
            reports.FirstOrDefault(report =>
                report.BenchmarkCase.Descriptor.WorkloadMethod.Name == method && report.ResultStatistics is not null
            ) ?? throw new InvalidOperationException($"{Class.Name}.{method} did not run:\n{log.GetLog()}");
    }
}
