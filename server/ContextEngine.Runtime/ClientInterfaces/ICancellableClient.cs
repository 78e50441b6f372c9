namespace ContextEngine.Runtime;

/// <summary>Marks a bundled client whose calls end as soon as their token is cancelled, so the engine need not watch the token too.</summary>
internal interface ICancellableClient;
