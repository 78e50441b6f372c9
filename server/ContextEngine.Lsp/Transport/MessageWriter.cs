using System.Buffers;
using System.IO.Pipelines;

namespace ContextEngine.Lsp.Transport;

/// <summary>
/// Buffers OmniSharp's output and writes each message synchronously on flush. Standard output has no true asynchronous
/// write, so the usual stream adapter would switch threads twice for each message.
/// </summary>
internal sealed class MessageWriter(Stream stream) : PipeWriter
{
    private const int MaxKeptCapacity = 256 * 1024;

    private ArrayBufferWriter<byte> _pending = new();

    public override Memory<byte> GetMemory(int sizeHint = 0) => _pending.GetMemory(sizeHint);

    public override Span<byte> GetSpan(int sizeHint = 0) => _pending.GetSpan(sizeHint);

    public override void Advance(int bytes) => _pending.Advance(bytes);

    public override ValueTask<FlushResult> WriteAsync(ReadOnlyMemory<byte> source, CancellationToken cancellationToken = default)
    {
        _pending.Write(source.Span);
        return default;
    }

    public override ValueTask<FlushResult> FlushAsync(CancellationToken cancellationToken = default)
    {
        WritePending();
        return default;
    }

    public override void CancelPendingFlush() { }

    public override void Complete(Exception? exception = null) { }

    private void WritePending()
    {
        stream.Write(_pending.WrittenSpan);
        if (_pending.Capacity > MaxKeptCapacity)
            _pending = new();
        else
            _pending.ResetWrittenCount();
    }
}
