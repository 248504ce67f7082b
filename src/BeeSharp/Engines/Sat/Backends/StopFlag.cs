namespace BeeSharp.Engines.Sat;

/// <summary>Cancellation in the form that native code can poll: an integer on the caller's stack.</summary>
internal static unsafe class StopFlag
{
    /// <summary>Sets the flag on cancellation. Dispose the result before the flag goes out of scope.</summary>
    public static CancellationTokenRegistration Connect(int* flag, CancellationToken cancellation) =>
        cancellation.UnsafeRegister(static address => Volatile.Write(ref *(int*)(nint)address!, 1), (nint)flag);
}
