namespace ContextEngine.Workspaces.StoredData;

internal enum StepOutcome : byte
{
    Changed,
    UpToDate,
    LeftAlone,
}

/// <summary>What a step did to one record. The reason is only for a record that was left alone.</summary>
internal sealed record StepResult(StepOutcome Outcome, string? Reason = null)
{
    public static StepResult Changed { get; } = new(StepOutcome.Changed);

    public static StepResult UpToDate { get; } = new(StepOutcome.UpToDate);

    public static StepResult LeftAlone(string reason) => new(StepOutcome.LeftAlone, reason);
}

/// <summary>A record as an example in a report. It contains no secrets.</summary>
internal sealed record Sample(string Record, string? Destination, Runtime.Value? Value, string? Reason);

/// <summary>The number of records with each outcome, and the first few of them.</summary>
internal sealed class StepTally
{
    private const int MaxSamples = 3;
    private const int MaxSamplesLeftAlone = 10;

    private readonly long[] _counts = new long[3];

    public List<Sample> Samples { get; } = [];

    /// <summary>Why the step's records could not be scanned at all.</summary>
    public string? SkipReason { get; set; }

    public long this[StepOutcome outcome] => _counts[(int)outcome];

    public void Add(StepOutcome outcome, Func<Sample> sample)
    {
        if (
            ++_counts[(int)outcome] <= (outcome == StepOutcome.LeftAlone ? MaxSamplesLeftAlone : MaxSamples)
            && outcome != StepOutcome.UpToDate
        )
            Samples.Add(sample());
    }
}
