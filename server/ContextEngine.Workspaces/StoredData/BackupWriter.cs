using System.Security.AccessControl;
using System.Security.Principal;
using System.Text.Json;
using ContextEngine.Manifests.Language;
using ContextEngine.Runtime;

namespace ContextEngine.Workspaces.StoredData;

/// <summary>The first line of a backup: where its changes were made.</summary>
/// <param name="Folder">The folder of the new set.</param>
/// <param name="Profile">The profile's name, if there was one.</param>
/// <param name="Stores">The name of each store.</param>
internal sealed record BackupHeader(string Folder, string? Profile, Dictionary<ClientKind, string> Stores)
{
    public const string Format = "context-engine-backup";
    public const int Version = 1;
}

/// <summary>Writes a backup: a JSON Lines file with a header, and then one line for each change.</summary>
internal sealed class BackupWriter : IDisposable
{
    private readonly FileStream _file;
    private readonly Utf8JsonWriter _json;

    /// <exception cref="IOException">The file exists, or cannot be created.</exception>
    public BackupWriter(string path, BackupHeader header)
    {
        _file = CreatePrivate(path);
        _json = new(_file, ValueJson.WriterOptions(indented: false));
        WriteLine(() =>
        {
            _json.WriteString("format", BackupHeader.Format);
            _json.WriteNumber("version", BackupHeader.Version);
            _json.WriteString("folder", header.Folder);
            _json.WriteString("profile", header.Profile);
            _json.WriteStartObject("stores");
            foreach (var (client, name) in header.Stores)
                _json.WriteString(NameOf(client), name);
            _json.WriteEndObject();
        });
        _file.Flush(flushToDisk: true);
    }

    /// <summary>The number of changes saved, which is also the id of the last.</summary>
    public long Count { get; private set; }

    /// <summary>Returns when the changes are on disk. They get consecutive ids, starting with the one returned.</summary>
    public long Save(IEnumerable<RecordChange> changes)
    {
        var firstId = Count + 1;
        foreach (var change in changes)
            WriteLine(() => Write(change));
        if (Count >= firstId)
            _file.Flush(flushToDisk: true);
        return firstId;
    }

    /// <summary>Notes changes that lost a race and were not made, so that a rollback does not undo the winner's equal write.</summary>
    public void Abandon(IEnumerable<long> ids)
    {
        foreach (var id in ids)
            WriteLine(() => _json.WriteNumber("abandoned", id));
    }

    public void Dispose()
    {
        _json.Dispose();
        _file.Dispose();
    }

    private static string NameOf(ClientKind client) => Vocabulary.ClientOf(client)!.Name;

    private static FileStream CreatePrivate(string path)
    {
        if (!OperatingSystem.IsWindows())
            return new(
                path,
                new FileStreamOptions
                {
                    Mode = FileMode.CreateNew,
                    Access = FileAccess.Write,
                    UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite,
                }
            );
        using var user = WindowsIdentity.GetCurrent();
        var security = new FileSecurity();
        security.SetAccessRuleProtection(isProtected: true, preserveInheritance: false);
        security.AddAccessRule(new(user.User!, FileSystemRights.FullControl, AccessControlType.Allow));
        return new FileInfo(path).Create(FileMode.CreateNew, FileSystemRights.Write, FileShare.Read, 4096, FileOptions.None, security);
    }

    private void Write(RecordChange change)
    {
        _json.WriteNumber("id", ++Count);
        Write(change.Record);
        if (change.Shown != change.Record.Key)
            _json.WriteString("shown", change.Shown);
        if (change.Before is { } before)
            _json.WriteBase64String("before", before);
        if (change.After is { } after)
            _json.WriteBase64String("after", after);
        if (change.ExpiresAt is { } time)
            _json.WriteString("expiresAt", time);
        if (change.Source is not { } source)
            return;
        _json.WriteStartObject("source");
        Write(source);
        _json.WriteStartArray("fields");
        foreach (var field in change.SourceFields)
            _json.WriteStringValue(field);
        _json.WriteEndArray();
        _json.WriteEndObject();
    }

    private void Write(RecordKey record)
    {
        _json.WriteString("client", NameOf(record.Client));
        _json.WriteString("key", record.Key);
    }

    private void WriteLine(Action writeFields)
    {
        _json.WriteStartObject();
        writeFields();
        _json.WriteEndObject();
        _json.Flush();
        _json.Reset();
        _file.WriteByte((byte)'\n');
    }
}
