using System.Runtime.CompilerServices;

namespace Consumer;

internal static class SolverReport
{
    [ModuleInitializer]
    internal static void Print() => Console.WriteLine($"solver: {BeeSharp.SatBackend.Default}");
}
