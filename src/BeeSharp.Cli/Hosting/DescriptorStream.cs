using System.Runtime.InteropServices;

namespace BeeSharp.Cli;

/// <summary>
/// A standard stream on Unix, unbuffered. The console's streams hide a closed pipe, so an enumeration would run on for nobody,
/// and a FileStream keeps a file position of its own, so it would overwrite what others write to the same file.
/// </summary>
internal sealed partial class DescriptorStream(int number) : Stream
{
    private const int Interrupted = 4, BrokenPipe = 32, GetFlags = 1;

    // An inherited descriptor has no flags. If the stream was closed from the start, the runtime has since reused its number.
    private readonly int descriptor = SystemControl(number, GetFlags) == 0 ? number : -1;

    public override bool CanRead => number == 0;

    public override bool CanSeek => false;

    public override bool CanWrite => number != 0;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    private static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static bool IsClosedPipe(Exception? error) => error is IOException { HResult: BrokenPipe };

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        nint count;
        while ((count = SystemRead(descriptor, buffer, buffer.Length)) < 0) WaitOrThrow();
        return (int)count;
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            nint count = SystemWrite(descriptor, buffer, buffer.Length);
            if (count < 0) WaitOrThrow();
            else buffer = buffer[(int)count..];
        }
    }

    public override void Flush()
    {
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    private static partial nint SystemRead(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    private static partial nint SystemWrite(int descriptor, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "fcntl")]
    private static partial int SystemControl(int descriptor, int command);

    private void WaitOrThrow()
    {
        int code = Marshal.GetLastPInvokeError();
        string action = CanRead ? "read standard input" : "write to standard output";
        if (code == WouldBlock) Thread.Sleep(1);
        else if (code != Interrupted) throw new IOException($"cannot {action}: {Marshal.GetPInvokeErrorMessage(code)}", code);
    }
}
