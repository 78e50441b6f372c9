using System.Globalization;
using ContextEngine.Manifests.Model;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>Statistics of the stored values of one key.</summary>
internal sealed class KeyStatistics(Key key)
{
    private double _lowest = double.PositiveInfinity;
    private double _highest = double.NegativeInfinity;

    public Key Key => key;

    /// <summary>The number of records that contain the key, also as null.</summary>
    public long Count { get; private set; }

    public long Nulls { get; private set; }

    public double NullShare => Count == 0 ? 0 : (double)Nulls / Count;

    /// <summary>The smallest number. Null if there is no number, or the key is secret.</summary>
    public Value? Minimum { get; private set; }

    public Value? Maximum { get; private set; }

    /// <summary>The total size of the values as compact JSON.</summary>
    public long Bytes { get; private set; }

    public long MaxBytes { get; private set; }

    public void Add(Value value)
    {
        var size = value.ToUtf8Json().Length;
        Count++;
        Nulls += value.Kind == ValueKind.Null ? 1 : 0;
        Bytes += size;
        MaxBytes = Math.Max(MaxBytes, size);
        if (value.Kind != ValueKind.Number || key.IsSecret)
            return;
        var number = double.Parse(value.Text!, CultureInfo.InvariantCulture);
        if (number < _lowest)
            (_lowest, Minimum) = (number, value);
        if (number > _highest)
            (_highest, Maximum) = (number, value);
    }
}
