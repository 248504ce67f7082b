using BeeSharp.Engines.Propagation;

namespace BeeSharp.Formats;

/// <summary>
/// A file that appears whole or not at all: it is written beside its place and then renamed. A symbolic link is followed, not replaced.
/// A device or a pipe cannot be renamed into place, and is written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private const int MostLinks = 40;

    private readonly string name, target;
    private readonly string? temporary;
    private readonly FileStream stream;
    private readonly CancellationToken cancellation;
    private readonly CancellationTokenRegistration onCancel;

    /// <summary>Opens the file at once, so that a bad path is reported before any work. Cancellation removes what was written.</summary>
    public OutputFile(string path, CancellationToken cancellation = default)
    {
        cancellation.ThrowIfCancellationRequested();
        (name, this.cancellation) = (path, cancellation);
        try
        {
            target = RealPath(path);
            if (Directory.Exists(target) || Path.EndsInDirectorySeparator(path)) throw new IOException("it is a folder");
            FileStream? existing = File.Exists(target) || IsSystemPath(target) ? Open(target, FileMode.Open) : null;
            if (existing is not null && (!existing.CanSeek || IsSystemPath(target)))
            {
                stream = existing;
                if (stream.CanSeek) stream.Seek(0, SeekOrigin.End);
                return;
            }
            using (existing)
            {
                temporary = TemporaryBeside(target);
                stream = Open(temporary, FileMode.CreateNew);
                if (existing is not null && !OperatingSystem.IsWindows()) File.SetUnixFileMode(temporary, File.GetUnixFileMode(target));
            }
            onCancel = cancellation.Register(() => Remove(temporary));
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Failure(error);
        }
    }

    // Elsewhere, file systems mostly ignore case.
    private static StringComparison NameComparison =>
        OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;

    /// <summary>A path that is hidden, unused, and on the same file system as where the output will be.</summary>
    public string ScratchPath() => TemporaryBeside(temporary ?? Path.Combine(Path.GetTempPath(), "bee"));

    public static void WriteWhole(string path, Action<Stream> write, CancellationToken cancellation = default)
    {
        using var file = new OutputFile(path, cancellation);
        file.Write(write);
        file.Commit();
    }

    /// <summary>Whether writing to <paramref name="output"/> would destroy the regular file at <paramref name="other"/>.</summary>
    public static bool Overwrites(string output, string other) =>
        RealPath(output, throughDescriptors: true) is var real && !IsSystemPath(real)
        && real.Equals(RealPath(other, throughDescriptors: true), NameComparison);

    /// <summary>Why a file operation failed, in the system's few words and without the path.</summary>
    public static string Reason(Exception error) => error switch
    {
        FileNotFoundException => "there is no such file",
        DirectoryNotFoundException => "there is no such folder",
        PathTooLongException => "the name is too long",
        UnauthorizedAccessException => "permission denied",
        ArgumentOutOfRangeException => "the file is too large",
        ArgumentException => "this is not a valid path",
        _ => error.Message.Split(" : '")[0],
    };

    /// <summary>Deletes a temporary file or folder if it can: failing to is no reason to hide the error that led here.</summary>
    public static void Remove(string path)
    {
        try
        {
            if (Directory.Exists(path)) Directory.Delete(path, recursive: true);
            else File.Delete(path);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
        }
    }

    /// <summary>The stream that <paramref name="write"/> gets is unbuffered.</summary>
    public void Write(Action<Stream> write)
    {
        try
        {
            write(stream);
        }
        catch (Exception error) when (IsWriteFailure(error))
        {
            throw Failure(error);
        }
    }

    public void Commit() => Write(written =>
    {
        cancellation.ThrowIfCancellationRequested();
        written.Dispose();
        if (temporary is not null) File.Move(temporary, target, overwrite: true);
    });

    /// <summary>Commits, in place of anything written, the file that something else has made at a <see cref="ScratchPath"/>.</summary>
    public void CommitFrom(string scratch)
    {
        Write(written =>
        {
            if (temporary is not null) File.Move(scratch, temporary, overwrite: true);
            else
            {
                using FileStream made = File.OpenRead(scratch);
                made.CopyTo(written);
            }
        });
        Commit();
    }

    public void Dispose()
    {
        onCancel.Dispose();
        stream.Dispose();
        if (temporary is not null) Remove(temporary);
    }

    private static FileStream Open(string path, FileMode mode) =>
        new(path, mode, FileAccess.Write, FileShare.ReadWrite | FileShare.Delete, 0);

    private static string TemporaryBeside(string path) => Path.Combine(Path.GetDirectoryName(path)!, $".bee-{Guid.NewGuid():N}.tmp");

    private static bool IsWriteFailure(Exception error) => error is IOException or UnauthorizedAccessException or ArgumentException;

    private static bool IsSystemPath(string path) =>
        path.StartsWith("/proc/", StringComparison.Ordinal)
        || (path.StartsWith("/dev/", StringComparison.Ordinal) && !path.StartsWith("/dev/shm/", StringComparison.Ordinal));

    /// <summary>
    /// The path with every link resolved. The link for an open descriptor, such as /dev/stdout, is followed only if asked.
    /// </summary>
    private static string RealPath(string path, bool throughDescriptors = false, int links = 0)
    {
        path = Path.TrimEndingDirectorySeparator(Path.GetFullPath(path));
        if (Path.GetDirectoryName(path) is not { } folder) return path;
        folder = RealPath(folder, throughDescriptors, links);
        path = Path.Combine(folder, Path.GetFileName(path));
        bool isDescriptor = IsSystemPath(path) && Path.GetFileName(folder) == "fd";
        if ((isDescriptor && !throughDescriptors) || new FileInfo(path).LinkTarget is not { } link) return path;
        return links < MostLinks
            ? RealPath(Path.Combine(folder, link), throughDescriptors, links + 1)
            : throw new IOException("the symbolic links form a loop");
    }

    private BeeException Failure(Exception error) => new($"cannot write '{name}': {Reason(error)}", error);
}
