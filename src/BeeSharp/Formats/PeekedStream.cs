namespace BeeSharp.Formats;

/// <summary>A stream whose first bytes can be looked at before they are read. It leaves the inner stream open.</summary>
internal sealed class PeekedStream : Stream
{
    private readonly Stream inner;
    private ReadOnlyMemory<byte> head;
    private bool isGzip, padded;

    public PeekedStream(Stream inner)
    {
        byte[] first = new byte[256];
        (this.inner, head) = (inner, first.AsMemory(0, inner.ReadAtLeast(first, first.Length, throwOnEndOfStream: false)));
    }

    public ReadOnlySpan<byte> Head => head.Span;

    public override bool CanRead => true;

    public override bool CanSeek => false;

    public override bool CanWrite => false;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>
    /// GZipStream takes a file that is cut short for a whole one. So one byte of padding follows the end:
    /// after whole data it stops there, and if it asks for yet more, something was missing.
    /// </summary>
    public void ExpectGzip() => isGzip = true;

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, head.Length);
        Head[..count].CopyTo(buffer);
        head = head[count..];
        if (count == 0) count = inner.Read(buffer);
        if (count > 0 || !isGzip || buffer.IsEmpty) return count;
        if (padded) throw new InvalidDataException();
        (buffer[0], padded) = (0, true);
        return 1;
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();
}
