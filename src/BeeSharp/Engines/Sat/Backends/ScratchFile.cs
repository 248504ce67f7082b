namespace BeeSharp.Engines.Sat;

/// <summary>
/// A private temporary file that another process can open by name. On Linux it is unlinked at once and named through
/// /proc, so that nothing is left behind however this process ends.
/// </summary>
internal sealed class ScratchFile : IDisposable
{
    private readonly bool isUnlinked;

    public ScratchFile()
    {
        Name = Path.GetTempFileName();
        Stream = new(Name, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        string alias = $"/proc/{Environment.ProcessId}/fd/{Stream.SafeFileHandle.DangerousGetHandle()}";
        isUnlinked = OperatingSystem.IsLinux() && Path.GetFileName(new FileInfo(alias).LinkTarget) == Path.GetFileName(Name);
        if (!isUnlinked) return;
        File.Delete(Name);
        Name = alias;
    }

    public string Name { get; }

    public FileStream Stream { get; }

    public void Dispose()
    {
        Stream.Dispose();
        if (!isUnlinked) File.Delete(Name);
    }
}
