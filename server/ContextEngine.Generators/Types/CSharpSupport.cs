namespace ContextEngine.Generators.Types;

/// <summary>The part of the generated C# that is the same for every set. It is nested in the class, so two sets can share a namespace.</summary>
internal static class CSharpSupport
{
    /// <summary>The members of an accessor class, whose names are not available for keys.</summary>
    public static readonly string[] Members = ["KeyPath", "GetAsync", "SetAsync", "DeleteAsync", "ExistsAsync"];

    public static readonly string[] Types = ["Accessor", "StoredAccessor"];

    public const string Source = """
        /// <summary>One key of one request.</summary>
        /// <typeparam name="T">The type of its value.</typeparam>
        public class Accessor<T>
        {
            private protected readonly global::ContextEngine.Runtime.State _state;

            internal Accessor(global::ContextEngine.Runtime.State state, string keyPath)
            {
                _state = state;
                KeyPath = keyPath;
            }

            /// <summary>The key's full path.</summary>
            public string KeyPath { get; }

            /// <summary>The key's value, from the cache, its store, its load or its default. A miss gives null.</summary>
            public global::System.Threading.Tasks.ValueTask<T> GetAsync(
                global::System.Threading.CancellationToken cancellationToken = default) =>
                _state.GetAsync<T>(KeyPath, cancellationToken)!;
        }

        /// <summary>A key that has a store.</summary>
        /// <typeparam name="T">The type of its value.</typeparam>
        public class StoredAccessor<T> : Accessor<T>
        {
            internal StoredAccessor(global::ContextEngine.Runtime.State state, string keyPath) : base(state, keyPath) { }

            /// <summary>Writes the value to the store and the cache. Without a TTL, that of the manifest applies.</summary>
            public global::System.Threading.Tasks.ValueTask<bool> SetAsync(
                T value,
                global::System.TimeSpan? ttl = null,
                global::System.Threading.CancellationToken cancellationToken = default) =>
                _state.SetAsync(KeyPath, global::ContextEngine.Runtime.Value.From(value), ttl, cancellationToken);

            /// <summary>Removes the value from the store and the cache. Returns whether the store held it.</summary>
            public global::System.Threading.Tasks.ValueTask<bool> DeleteAsync(
                global::System.Threading.CancellationToken cancellationToken = default) =>
                _state.DeleteAsync(KeyPath, cancellationToken);

            /// <summary>Whether the cache or the store holds a value. It never runs the key's load.</summary>
            public global::System.Threading.Tasks.ValueTask<bool> ExistsAsync(
                global::System.Threading.CancellationToken cancellationToken = default) =>
                _state.ExistsAsync(KeyPath, cancellationToken);
        }
        """;
}
