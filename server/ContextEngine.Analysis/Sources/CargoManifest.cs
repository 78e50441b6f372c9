namespace ContextEngine.Analysis.Sources;

/// <summary>A <c>Cargo.toml</c>, and whether it names one of the Rust crates that read manifests.</summary>
internal sealed record CargoManifest(bool NamesCrate)
{
    public static bool NamesCrateAbove(SetSources sources, string path)
    {
        for (var folder = Path.GetDirectoryName(sources.FullPathOf(path)); folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (sources.Read<CargoManifest>(Path.Join(folder, "Cargo.toml")) is { Content.NamesCrate: true })
                return true;
        }
        return false;
    }
}
