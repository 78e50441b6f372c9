using ContextEngine.Manifests;

namespace ContextEngine.Runtime.Stores;

/// <summary>Rejects a record that exceeds the limits before it is written, because it could never be read back.</summary>
internal static class RecordLimits
{
    public static Value Check(Value record) =>
        record.Size > Limits.MaxBytes || record.Depth > ValueJson.MaxDepth ? throw TooLarge() : record;

    public static byte[] Check(byte[] serialized) => serialized.Length > Limits.MaxBytes ? throw TooLarge() : serialized;

    private static ClientException TooLarge() =>
        new(
            ClientFailure.TooLarge,
            $"The record would exceed the limit of 16 MiB or {ValueJson.MaxDepth} levels of nesting.",
            "Move its large fields to separate records."
        );
}
