using ContextEngine.Analysis.Checking;

namespace ContextEngine.Analysis.Sources;

/// <summary>What is known about a JSON value: the content of a data file, or the response of an API.</summary>
internal abstract class JsonShape
{
    /// <summary>The name of the value's type in the manifest language. Null if it is unknown, or can be one of several.</summary>
    public abstract string? Type { get; }

    /// <summary>The types that a key with this value may declare.</summary>
    public abstract ValueTypes Compatible { get; }

    public abstract IEnumerable<string> FieldNames { get; }

    /// <summary>Whether the value may have fields that are not in <see cref="FieldNames"/>.</summary>
    public abstract bool IsOpen { get; }

    /// <summary>What a <c>map</c> reads: the first element of a list, and otherwise the value itself. Null if that is unknown.</summary>
    public abstract JsonShape? Row { get; }

    /// <summary>The elements of a list after the first, if they can differ from <see cref="Row"/>.</summary>
    public virtual IEnumerable<JsonShape> OtherRows => [];

    public virtual string? Description => null;

    public virtual bool IsNullable => false;

    public virtual bool IsDeprecated => false;

    public abstract JsonShape? Field(string name);

    /// <summary>Whether the field may be absent.</summary>
    public virtual bool IsOptional(string name) => false;

    /// <summary>Looks up a map source as the engine does: as a field name, and otherwise as a path.</summary>
    public FieldLookup Find(string source)
    {
        var (parent, start) = (this, 0);
        while (true)
        {
            if (parent.Field(source[start..]) is { } field)
                return new(parent, start, source.Length, field);
            var dot = source.IndexOf('.', start);
            if (dot <= start || parent.Field(source[start..dot]) is not { } inner)
                return new(parent, start, dot <= start ? source.Length : dot, null);
            (parent, start) = (inner, dot + 1);
        }
    }
}

/// <summary>The last segment of a map source that was looked up.</summary>
/// <param name="Parent">The value that it was looked up in.</param>
/// <param name="Start">Where the segment starts in the source.</param>
/// <param name="End">Where it ends.</param>
/// <param name="Field">The field that the whole source names, or null if <paramref name="Parent"/> does not list the segment.</param>
internal sealed record FieldLookup(JsonShape Parent, int Start, int End, JsonShape? Field);
