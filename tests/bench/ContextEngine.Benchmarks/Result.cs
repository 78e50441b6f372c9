namespace ContextEngine.Benchmarks;

/// <summary>A row of the benchmark: our code against a baseline.</summary>
internal interface IComparison
{
    string Work { get; }

    Task<Result> MeasureAsync(int rounds);
}

/// <summary>The median times of one round, and the bytes that our code allocates for one operation.</summary>
internal sealed record Round(double Nanoseconds, double BaselineNanoseconds, long AllocatedBytes);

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
)
{
    public static Result Of(string work, string against, double? target, List<Round> rounds)
    {
        var ratios = rounds.ConvertAll(round => round.Nanoseconds / round.BaselineNanoseconds);
        return new(
            work,
            against,
            Median(rounds.Select(round => round.Nanoseconds)),
            Median(rounds.Select(round => round.BaselineNanoseconds)),
            rounds.Min(round => round.AllocatedBytes),
            Median(ratios),
            ratios.Min(),
            ratios.Max(),
            target
        );
    }

    public static double Median(IEnumerable<double> numbers) => numbers.Order().ToList() is var sorted ? sorted[sorted.Count / 2] : 0;
}
