using System.Numerics;
using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>The maps and jobs of the first release do not record which bounds it invented. It never cut inside these.</summary>
internal static class UnrecordedBounds
{
    public static InventedBound[] Of(FlatModel flat)
    {
        FlatVariable[] open = [.. flat.Variables.Where(variable => variable.Declared.IsOpen)];
        if (open is []) return [];

        BigInteger heaviest = flat.Constraints
            .Where(call => call.Predicate.Name.StartsWith("int_lin_", StringComparison.Ordinal))
            .Where(call => call[2].Int.IsOpen || Array.Exists(call.Ints(1), item => item.IsOpen))
            .Select(call => call.Numbers(0).Aggregate(BigInteger.Zero, (weight, factor) => weight + Math.Abs(factor)))
            .DefaultIfEmpty().Max();
        long room = (long)Invention.Room(heaviest);
        return Array.ConvertAll(open, variable =>
        {
            long reach = variable.IsDefined ? room : Math.Min(room, int.MaxValue);
            return new InventedBound(((IVariable)variable.Declared).Declaration.Index, -reach, reach);
        });
    }
}
