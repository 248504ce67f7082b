using BeeSharp.Engines.Sat;

namespace BeeSharp.Kinds;

/// <summary>Puts a SAT solver's assignment to the minimality check, and what that finds into a clause.</summary>
/// <param name="check">Its own.</param>
/// <param name="domains">The values of each cell, rising.</param>
/// <param name="bits">The order bit for each of those, cell after cell.</param>
internal sealed class GraphCanonicalClauses(MinimalityCheck check, long[][] domains, Literal[] bits) : ILazyClauses
{
    private readonly int[] firstBits = new int[domains.Length];

    public bool Find(ReadOnlySpan<sbyte> values, bool isComplete, List<int> clause)
    {
        for (int cell = 0, first = 0; cell < domains.Length; first += domains[cell++].Length)
        {
            int low = 0, high = domains[cell].Length - 1;
            while (low < high && values[bits[first + low + 1].Code] > 0) low++;
            while (low < high && values[bits[first + high].Code] < 0) high--;
            (firstBits[cell], check.Low[cell], check.High[cell]) = (first, domains[cell][low], domains[cell][high]);
        }
        if (!check.Find()) return false;
        foreach (CellBound premise in check.Premises) clause.Add((!LiteralOf(premise)).Code);
        clause.Add(LiteralOf(check.Conclusion).Code);
        return true;
    }

    private Literal LiteralOf(CellBound bound)
    {
        long[] domain = domains[bound.Cell];
        int place = Array.BinarySearch(domain, bound.IsUpper ? bound.Value + 1 : bound.Value) is var at && at < 0 ? ~at : at;
        return (place < domain.Length ? bits[firstBits[bound.Cell] + place] : Literal.False) ^ bound.IsUpper;
    }
}
