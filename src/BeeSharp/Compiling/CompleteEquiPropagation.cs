namespace BeeSharp;

internal static class CompleteEquiPropagation
{
    public static void Run(Compilation compilation, List<Constraint> constraints, IEnumerable<Constraint[]> groups)
    {
    }
}
