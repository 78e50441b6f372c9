namespace ContextEngine.Runtime.Stores;

/// <summary>Marks a key-value store that no other process can change, so that this one knows of every delete.</summary>
internal interface IInProcessKvsClient;
