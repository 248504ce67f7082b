namespace BeeSharp;

/// <summary>
/// A private temporary file that another process can open by name. On Linux it is unlinked at once and named through
/// /proc, so that nothing is left behind however this process ends.
/// </summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly bool isUnlinked;

    public ScratchFile()
    {
        Path = System.IO.Path.GetTempFileName();
        Stream = new(Path, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        string alias = $"/proc/{Environment.ProcessId}/fd/{Stream.SafeFileHandle.DangerousGetHandle()}";
        isUnlinked = OperatingSystem.IsLinux() && File.Exists(alias);
        if (!isUnlinked) return;
        File.Delete(Path);
        Path = alias;
    }

    public string Path { get; }

    public FileStream Stream { get; }

    public void Dispose()
    {
        Stream.Dispose();
        if (!isUnlinked) File.Delete(Path);
    }
}
