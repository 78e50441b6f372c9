using System.Diagnostics;
using System.Runtime;

namespace ContextEngine.Benchmarks;

/// <summary>
/// Two ways to serve a request on real servers. They alternate after every request, and swap places after every pair, because three
/// processes share the cores and their speed drifts within milliseconds.
/// </summary>
internal sealed record Interleaving(string Work, string Against, Func<Task> Ours, Func<Task> Baseline, double? Target) : IComparison
{
    // A round trip takes one of two typical times, for long stretches each. The median of a short round jumps between them.
    private static readonly TimeSpan RoundTime = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan MaxWarmUp = TimeSpan.FromSeconds(30);

    public async Task<Result> MeasureAsync(int rounds)
    {
        await WarmUpAsync();
        var measured = new List<Round>();
        for (var round = 0; round < rounds; round++)
            measured.Add(await RoundAsync());
        return Result.Of(Work, Against, Target, measured);
    }

    private static async Task<double> NanosecondsAsync(Func<Task> request)
    {
        var startedAt = Stopwatch.GetTimestamp();
        await request();
        return Stopwatch.GetElapsedTime(startedAt).TotalNanoseconds;
    }

    // The JIT reaches its last tier in the background and after delays, so no number of rounds is sure to be enough.
    private async Task WarmUpAsync()
    {
        const int StrayMethods = 10;
        var total = Stopwatch.StartNew();
        long compiled;
        do
        {
            compiled = JitInfo.GetCompiledMethodCount();
            await RoundAsync();
        } while (JitInfo.GetCompiledMethodCount() - compiled > StrayMethods && total.Elapsed < MaxWarmUp);
    }

    private async Task<Round> RoundAsync()
    {
        var (ours, baseline) = (new List<double>(), new List<double>());
        var round = Stopwatch.StartNew();
        for (var turn = 0; turn % 4 > 0 || round.Elapsed < RoundTime; turn++)
        {
            var isOurs = turn % 4 is 0 or 3;
            (isOurs ? ours : baseline).Add(await NanosecondsAsync(isOurs ? Ours : Baseline));
        }

        const int Requests = 100;
        var before = GC.GetTotalAllocatedBytes(precise: true);
        for (var i = 0; i < Requests; i++)
            await Ours();
        var allocated = (GC.GetTotalAllocatedBytes(precise: true) - before) / Requests;
        return new(Result.Median(ours), Result.Median(baseline), allocated);
    }
}
