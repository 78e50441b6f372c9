namespace ContextEngine.Workspaces.Discovery;

/// <summary>Learns which folders the search for manifests covers, so that only those are watched. It is called on any thread.</summary>
internal interface ISearchObserver
{
    /// <summary>Called before a folder is listed, so that no change after the listing is missed.</summary>
    void Entering(string folder);

    /// <summary>Called when the search no longer covers a folder.</summary>
    void Left(string folder);
}
