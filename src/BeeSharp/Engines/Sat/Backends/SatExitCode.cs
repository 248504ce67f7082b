namespace BeeSharp.Engines.Sat;

/// <summary>The numbers by which solvers answer, as programs and through IPASIR.</summary>
internal static class SatExitCode
{
    public static SatStatus ToStatus(int code) => code switch
    {
        10 => SatStatus.Satisfiable,
        20 => SatStatus.Unsatisfiable,
        _ => SatStatus.Unknown,
    };
}
