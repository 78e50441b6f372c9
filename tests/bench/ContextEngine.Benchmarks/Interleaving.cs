using System.Diagnostics;

namespace ContextEngine.Benchmarks;

/// <summary>
/// Two ways to serve a request on real servers. They alternate after every request, and swap places after every pair, because three
/// processes share the cores and their speed drifts within milliseconds.
/// </summary>
internal sealed record Interleaving(string Work, string Against, Func<Task> Ours, Func<Task> Baseline, double? Target) : IComparison
{
    private const int PairsPerRound = 1000;

    // These rounds let the JIT reach its last tier.
    private const int WarmUps = 8;

    public async Task<Result> MeasureAsync(int rounds)
    {
        var measured = new List<Round>();
        for (var round = 0; round < WarmUps + rounds; round++)
            measured.Add(await RoundAsync());
        return Result.Of(Work, Against, Target, measured[WarmUps..]);
    }

    private static async Task<double> NanosecondsAsync(Func<Task> request)
    {
        var startedAt = Stopwatch.GetTimestamp();
        await request();
        return Stopwatch.GetElapsedTime(startedAt).TotalNanoseconds;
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
