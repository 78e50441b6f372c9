using ContextEngine.Runtime.Engine;

namespace ContextEngine.Runtime.Tests;

public class SmallMapTests
{
    [Fact]
    public void It_behaves_like_a_dictionary_below_and_above_its_inline_size()
    {
        var random = new Random(1);
        for (var round = 0; round < 200; round++)
        {
            var keys = Enumerable.Range(0, random.Next(1, 10)).Select(_ => new object()).ToArray();
            var (map, expected) = (new SmallMap<object, int>(), new Dictionary<object, int>());
            for (var step = 1; step <= 50; step++)
            {
                var key = keys[random.Next(keys.Length)];
                switch (random.Next(3))
                {
                    case 0:
                        map[key] = expected[key] = step;
                        break;
                    case 1:
                        Assert.Equal(expected.TryAdd(key, step), map.TryAdd(key, step));
                        break;
                    default:
                        map.Remove(key);
                        expected.Remove(key);
                        break;
                }
                Assert.All(keys, each =>
                    Assert.Equal((expected.TryGetValue(each, out var value), value), (map.TryGetValue(each, out value), value))
                );
            }
        }
    }
}
