using System.Diagnostics;
using System.Runtime;

namespace ContextEngine.Benchmarks;

/// <summary>
/// Two ways to serve a request on real servers. They alternate after every request, and swap places after every pair, because three
/// processes share the cores and their speed drifts within milliseconds.
/// </summary>
internal sealed record Interleaving(string Work, string Against, Func<Task> Ours, Func<Task> Baseline, double? Target) : IComparison
{
    private const int PairsPerRound = 1000;

    private static readonly TimeSpan QuietTime = TimeSpan.FromSeconds(1);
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
            for (var quiet = Stopwatch.StartNew(); quiet.Elapsed < QuietTime; )
                await RoundAsync();
        } while (JitInfo.GetCompiledMethodCount() - compiled > StrayMethods && total.Elapsed < MaxWarmUp);
    }

    private async Task<Round> RoundAsync()
    {
        var (ours, baseline) = (new List<double>(), new List<double>());
        for (var turn = 0; turn < 2 * PairsPerRound; turn++)
        {
            var isOurs = turn % 4 is 0 or 3;
            (isOurs ? ours : baseline).Add(await NanosecondsAsync(isOurs ? Ours : Baseline));
        }

        const int Requests = 100;
        var before = GC.GetTotalAllocatedBytes(precise: true);
        for (var i = 0; i < Requests; i++)
            await Ours();
        return new(Result.Median(ours), Result.Median(baseline), (GC.GetTotalAllocatedBytes(precise: true) - before) / Requests);
    }
}
