// The engine's benchmarks: [--json FILE] [--rounds N] [WORD], where the word picks the rows whose name holds it.
using System.Text.Json;
using ContextEngine.Benchmarks;

Comparison[] comparisons =
[
    new("cached get", "Dictionary", typeof(CachedGet), nameof(CachedGet.State), nameof(CachedGet.Dictionary), Target: 2),
    new("cached get", "IMemoryCache", typeof(CachedGet), nameof(CachedGet.State), nameof(CachedGet.MemoryCache), Target: null),
    new("new State, 100,000 keys", "100 keys", typeof(NewState), nameof(NewState.ManyKeys), nameof(NewState.FewKeys), Target: 1.1),
    new("request, Redis and PostgreSQL", "by hand", typeof(Request), nameof(Request.ColdByState), nameof(Request.ColdByHand), Target: 1.15),
    new("request, Redis hit", "by hand", typeof(Request), nameof(Request.WarmByState), nameof(Request.WarmByHand), Target: 1.15),
];

var (jsonFile, rounds, word) = ((string)null, 9, "");
for (var rest = args.AsSpan(); !rest.IsEmpty; rest = rest[(rest[0].StartsWith('-') ? 2 : 1)..])
{
    if (rest is ["--json", var file, ..])
        jsonFile = file;
    else if (rest is ["--rounds", var text, ..] && int.TryParse(text, out var count) && count > 0)
        rounds = count;
    else if (comparisons.Any(comparison => comparison.Work.Contains(args[^1])) && rest.Length == 1)
        word = rest[0];
    else
        return Usage();
}

var results = new List<Result>();
Console.WriteLine($"{"work", -31}{"against", -14}{"ours", 11}{"theirs", 11}{"allocated", 11}{"ratio", 7}  {"range", -11}{"target", 7}");
foreach (var comparison in comparisons.Where(comparison => comparison.Work.Contains(word)))
{
    var result = comparison.Measure(rounds);
    results.Add(result);
    Console.WriteLine(
        $"{result.Work, -31}{result.Against, -14}{Time(result.Nanoseconds), 11}{Time(result.BaselineNanoseconds), 11}"
            + $"{result.AllocatedBytes, 9} B{result.Ratio, 7:0.00}  {$"{result.LowestRatio:0.00}-{result.HighestRatio:0.00}", -11}{result.Target, 7:0.00}"
    );
}
if (jsonFile is not null)
    await File.WriteAllBytesAsync(jsonFile, JsonSerializer.SerializeToUtf8Bytes(results, JsonSerializerOptions.Web));
return 0;

static string Time(double nanoseconds) => nanoseconds < 10_000 ? $"{nanoseconds:0.0} ns" : $"{nanoseconds / 1000:0.0} µs";

static int Usage()
{
    Console.Error.WriteLine("Usage: ContextEngine.Benchmarks [--json FILE] [--rounds N] [cached|new|request]");
    return 2;
}
