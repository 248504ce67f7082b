using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

/// <summary>The solvers that scripts/test installs. Where one is missing, its tests are skipped.</summary>
internal static class RealSolvers
{
    public static ISatSolver Open(string name, SatSettings? settings = null)
    {
        SatBackend backend = name switch
        {
            "ipasir" => SatBackend.Ipasir(Path.Combine(AppContext.BaseDirectory, "libbeecadical.so")),
            "cadical program" => SatBackend.Program("cadical", "-q"),
            _ => SatBackend.Parse(name),
        };
        try
        {
            backend.Create(new()).Dispose();
        }
        catch (SolverException missing)
        {
            Assert.Skip(missing.Message);
        }
        return backend.Create(settings ?? new());
    }
}
