using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace ContextEngine.Runtime.Engine;

/// <summary>
/// A dictionary that compares its keys by reference, and keeps its first entries inline. Every request creates several, and most stay so
/// small that allocating and hashing would be most of their cost. It is not thread-safe.
/// </summary>
internal sealed class SmallMap<TKey, TValue>
    where TKey : class
{
    private const int InlineSize = 4;

    private InlineArray4<(TKey? Key, TValue Value)> _inline;
    private Dictionary<TKey, TValue>? _overflow;

    public TValue this[TKey key]
    {
        get => TryGetValue(key, out var value) ? value : throw new KeyNotFoundException();
        set
        {
            var index = IndexOf(key);
            // The slot of a removed entry is not reused after an overflow, which may already contain the key.
            if (index < 0 && _overflow is null)
                index = IndexOf(null);
            if (index >= 0)
                _inline[index] = (key, value);
            else
                (_overflow ??= new(ReferenceEqualityComparer.Instance))[key] = value;
        }
    }

    public bool TryGetValue(TKey key, [MaybeNullWhen(false)] out TValue value)
    {
        var index = IndexOf(key);
        value = index >= 0 ? _inline[index].Value : default;
        return index >= 0 || _overflow?.TryGetValue(key, out value) == true;
    }

    public bool TryAdd(TKey key, TValue value)
    {
        if (TryGetValue(key, out _))
            return false;
        this[key] = value;
        return true;
    }

    public void Remove(TKey key)
    {
        if (IndexOf(key) is var index and >= 0)
            _inline[index] = default;
        else
            _overflow?.Remove(key);
    }

    private int IndexOf(TKey? key)
    {
        for (var i = 0; i < InlineSize; i++)
        {
            if (_inline[i].Key == key)
                return i;
        }
        return -1;
    }
}
