namespace BeeSharp.Cli;

internal static class GarbageCollector
{
    private const long Grace = 128 << 20;

    /// <summary>
    /// Puts off the first collection. Most of what compiling allocates stays alive, so collecting takes a third of the time and frees
    /// little. A search is different: it would fill all this room with garbage.
    /// </summary>
    public static void Postpone()
    {
        if (Environment.Is64BitProcess && GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >= 8 * Grace) GC.TryStartNoGCRegion(Grace);
    }
}
