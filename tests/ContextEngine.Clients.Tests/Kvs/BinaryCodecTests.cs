namespace ContextEngine.Clients.Tests.Kvs;

public sealed class BinaryCodecTests
{
    [Theory]
    [InlineData("null", "00")]
    [InlineData("\"é\"", "01 02000000 C3A9")]
    [InlineData("""["a",null]""", "02 02000000 01 01000000 61 00")]
    [InlineData("""{"k":{}}""", "03 01000000 01000000 6B 03 00000000")]
    public void The_bytes_match_the_Rust_crates(string json, string hex)
    {
        Assert.Equal(Bytes(hex), KvsCodec.Encode(Parse(json), KvsEncoding.Binary));
        Assert.Equal(Parse(json), KvsCodec.Decode(Bytes(hex)));
    }

    [Theory]
    [InlineData("01 FFFFFFFF 61", "ends too early")]
    [InlineData("02 FFFFFFFF 00", "ends too early")]
    [InlineData("03 01", "ends too early")]
    [InlineData("00 00", "bytes follow")]
    [InlineData("02 01000000 09", "unknown tag")]
    [InlineData("01 01000000 FF", "not UTF-8")]
    [InlineData("", "not JSON")]
    public Task Invalid_bytes_are_bad_data(string hex, string words) =>
        Fails(() => Task.FromResult(KvsCodec.Decode(Bytes(hex))), words, failure: ClientFailure.BadData);

    [Fact]
    public Task Deep_nesting_does_not_overflow_the_stack() =>
        Fails(
            () => Task.FromResult(KvsCodec.Decode(Bytes(string.Concat(Enumerable.Repeat("0201000000", 200_000))))),
            "nests deeper",
            failure: ClientFailure.BadData
        );

    [Fact]
    public void Random_values_round_trip_and_their_mutations_are_read_or_rejected()
    {
        var random = new Random(4);
        var (read, refused) = (0, 0);
        for (var round = 0; round < Mutations.Rounds(5_000); round++)
        {
            var value = RandomValue(random, depth: 0);
            List<byte> bytes = [.. BinaryCodec.Write(value)];
            Assert.Equal(value, KvsCodec.Decode([.. bytes]));

            var place = random.Next(bytes.Count);
            if (round % 3 == 0)
                bytes.RemoveAt(place);
            else if (round % 3 == 1)
                bytes.Insert(place, (byte)random.Next(5));
            else
                bytes[place] ^= (byte)(1 << random.Next(8));
            try
            {
                var mutant = KvsCodec.Decode([.. bytes]);
                Assert.Equal(mutant, Value.Parse(mutant.ToUtf8Json()));
                read++;
            }
            catch (ClientException error) when (error.Failure == ClientFailure.BadData)
            {
                refused++;
            }
        }
        Assert.True(read > 100 && refused > 100, $"{read} were read and {refused} refused.");
    }

    private static byte[] Bytes(string hex) => Convert.FromHexString(hex.Replace(" ", ""));

    private static string RandomText(Random random) => string.Concat(random.GetItems(["a", "7", "\0", "\"", "語", "😀"], random.Next(6)));

    private static Value RandomValue(Random random, int depth) =>
        random.Next(depth < 3 ? 5 : 3) switch
        {
            0 => Value.Null,
            1 or 2 => RandomText(random),
            3 => Value.List(Enumerable.Range(0, random.Next(4)).Select(_ => RandomValue(random, depth + 1))),
            _ => Value.Map(
                Enumerable.Range(0, random.Next(4)).Select(_ => KeyValuePair.Create(RandomText(random), RandomValue(random, depth + 1)))
            ),
        };
}
