[assembly: AssemblyFixture(typeof(ContextEngine.Testing.Servers.SharedServers))]

namespace ContextEngine.Testing.Servers;

/// <summary>Ends the servers within the run, since xunit allows a process only ten seconds to exit.</summary>
public sealed class SharedServers : IDisposable
{
    public void Dispose() => TestServer.EndAll();
}
