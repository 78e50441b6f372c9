// The engine's benchmarks: [--json FILE] [--rounds N] [WORD], where the word picks the rows whose name holds it.
// The word `traffic` prints the comparison with other caching libraries instead.
using System.Text.Json;
using ContextEngine.Benchmarks;
using ContextEngine.Benchmarks.Traffic;

IComparison[] comparisons =
[
    new Comparison("cached get", "Dictionary", typeof(CachedGet), nameof(CachedGet.State), nameof(CachedGet.Dictionary), Target: 2),
    new Comparison("cached get", "IMemoryCache", typeof(CachedGet), nameof(CachedGet.State), nameof(CachedGet.MemoryCache), Target: null),
    new Comparison(
        "new State, 100,000 keys",
        "100 keys",
        typeof(NewState),
        nameof(NewState.ManyKeys),
        nameof(NewState.FewKeys),
        Target: 1.1
    ),
    new Interleaving("request, Redis and PostgreSQL", "by hand", Request.ColdByStateAsync, Request.ColdByHandAsync, Target: 1.25),
    new Interleaving(
        "request, Redis and PostgreSQL",
        "by hand, tuned",
        Request.ColdByStateAsync,
        Request.ColdByHandTunedAsync,
        Target: null
    ),
    new Interleaving("request, Redis hit", "by hand", Request.WarmByStateAsync, Request.WarmByHandAsync, Target: 1.15),
];

var (jsonFile, rounds, word) = ((string)null, 9, "");
for (var rest = args.AsSpan(); !rest.IsEmpty; rest = rest[(rest[0].StartsWith('-') ? 2 : 1)..])
{
    if (rest is ["--json", var file, ..])
        jsonFile = file;
    else if (rest is ["--rounds", var text, ..] && int.TryParse(text, out var count) && count > 0)
        rounds = count;
    else if (rest is ["traffic"] || (comparisons.Any(comparison => comparison.Work.Contains(args[^1])) && rest.Length == 1))
        word = rest[0];
    else
        return Usage();
}

if (word == "traffic")
{
    using var scenarios = new Scenarios(rounds);
    return await scenarios.RunAsync() ? 0 : 1;
}

var results = new List<Result>();
Console.WriteLine($"{"work", -31}{"against", -15}{"ours", 11}{"theirs", 11}{"allocated", 11}{"ratio", 7}  {"range", -11}{"target", 7}");
foreach (var comparison in comparisons.Where(comparison => comparison.Work.Contains(word)))
{
    if (comparison is Interleaving)
        await Request.VerifyAsync();
    var result = await comparison.MeasureAsync(rounds);
    results.Add(result);
    Console.WriteLine(
        $"{result.Work, -31}{result.Against, -15}{Time(result.Nanoseconds), 11}{Time(result.BaselineNanoseconds), 11}"
            + $"{result.AllocatedBytes, 9} B{result.Ratio, 7:0.00}  {$"{result.LowestRatio:0.00}-{result.HighestRatio:0.00}", -11}{result.Target, 7:0.00}"
    );
}
if (jsonFile is not null)
    await File.WriteAllBytesAsync(jsonFile, JsonSerializer.SerializeToUtf8Bytes(results, JsonSerializerOptions.Web));
return 0;

static string Time(double nanoseconds) => nanoseconds < 10_000 ? $"{nanoseconds:0.0} ns" : $"{nanoseconds / 1000:0.0} µs";

static int Usage()
{
    Console.Error.WriteLine("Usage: ContextEngine.Benchmarks [--json FILE] [--rounds N] [cached|new|request|traffic]");
    return 2;
}
