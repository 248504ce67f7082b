using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace BeeSharp.Cli;

/// <summary>
/// Asks Linux for huge pages under the heap, where page faults otherwise take a quarter of the time to compile. The runtime has no
/// setting for that, and makes its reserved addresses writable in steps too small for a huge page. So the next stretch is made
/// writable here in one piece. That takes no memory until it is used, and the runtime's own steps then change nothing.
/// </summary>
internal static partial class HugePages
{
    private const nuint Stretch = 512 << 20, LeastReserve = 4 * Stretch;
    private const int ReadAndWrite = 3, WantsHugePages = 14, BelongsInDumps = 17, RestOfFirstRegion = 3840 << 10;

    /// <summary>Does nothing wherever anything is not as expected.</summary>
    public static void Request()
    {
        try
        {
            if (!OperatingSystem.IsLinux() || !Environment.Is64BitProcess || UnusedReserve() is not { } start) return;
            bool isAdvised = Advise(start, Stretch, WantsHugePages) == 0 && Advise(start, Stretch, BelongsInDumps) == 0;
            if (isAdvised && Protect(start, Stretch, ReadAndWrite) == 0) SkipFirstRegion();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or DllNotFoundException)
        {
            // It only saves time.
        }
    }

    // The heap's first 4 MB lie before the stretch. An array that is never written fills them without touching a page.
    // Only the native executable lets so large an array be young.
    private static void SkipFirstRegion()
    {
        if (!RuntimeFeature.IsDynamicCodeSupported) GC.KeepAlive(GC.AllocateUninitializedArray<byte>(RestOfFirstRegion));
    }

    /// <summary>Where the heap's addresses, followed without a gap from a new object, reach a vast range that is not yet in use.</summary>
    private static unsafe nuint? UnusedReserve()
    {
        var address = (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(GC.AllocateArray<byte>(1, pinned: true)));
        foreach (string line in File.ReadLines("/proc/self/maps"))
        {
            string[] fields = line.Split([' ', '-'], 3);
            nuint from = Hexadecimal(fields[0]), to = Hexadecimal(fields[1]);
            if (to <= address) continue;
            if (from > address || !line.TrimEnd().EndsWith(" 00:00 0", StringComparison.Ordinal)) return null;
            if (to - from >= LeastReserve && fields[2].StartsWith("---p", StringComparison.Ordinal)) return from;
            address = to;
        }
        return null;
    }

    private static nuint Hexadecimal(string digits) => nuint.Parse(digits, NumberStyles.HexNumber, CultureInfo.InvariantCulture);

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(nuint start, nuint length, int advice);

    [LibraryImport("libc", EntryPoint = "mprotect")]
    private static partial int Protect(nuint start, nuint length, int protection);
}
