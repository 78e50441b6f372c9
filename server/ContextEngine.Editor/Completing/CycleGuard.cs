using ContextEngine.Manifests.Model;
namespace ContextEngine.Editor.Completing;
internal sealed class CycleGuard(ManifestSet set, Site site)
{
    public bool Closes(Key key) => key == site.Key && set is not null;
    public bool HasOpenKeyUnder(Key key) => key.Descendants.Any(under => !Closes(under));
}
