using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>The terms, in order of their cells' age and in lowest terms, add up to the total.</summary>
internal sealed class Equation(Term[] terms, Int128 total)
{
    private static readonly Comparer<Term> ByAge = Comparer<Term>.Create((a, b) => a.Cell.Id.CompareTo(b.Cell.Id));

    public Term[] Terms => terms;

    public Int128 Total => total;

    public bool IsTrivial => terms.Length == 0 && total == 0;

    public string Key => string.Join(' ', terms.Select(term => $"{term.Factor}*{term.Cell.Id}")) + $"={total}";

    public static Equation Of(LinearSum sum, Int128 total)
    {
        Int128 low = total, high = total;
        sum.Reduce(ref low, ref high);
        return low == high ? new([.. sum.Terms], low) : new([], 1);
    }

    public long FactorOf(IntCell cell) => Array.BinarySearch(terms, new(0, cell), ByAge) is >= 0 and var index ? terms[index].Factor : 0;

    public Equation Without(IntCell cell, Equation pivot)
    {
        long mine = FactorOf(cell), theirs = pivot.FactorOf(cell), divisor = Arithmetic.Gcd(mine, theirs);
        var sum = new LinearSum();
        foreach (Term term in terms) sum.Add(theirs / divisor * term.Factor, new(term.Cell));
        foreach (Term term in pivot.Terms) sum.Add(-mine / divisor * term.Factor, new(term.Cell));
        sum.Normalize();
        return Of(sum, theirs / divisor * total - mine / divisor * pivot.Total);
    }

    public override string ToString() =>
        string.Join(" + ", terms.Select(term => $"{term.Factor} * {RuleLog.Show(term.Cell)}")) + $" = {total}";
}
