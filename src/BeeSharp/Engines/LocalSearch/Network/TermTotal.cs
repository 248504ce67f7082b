using BeeSharp.Problems;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The total of some terms. A short one under a guard is added up on demand, and wakes its invariant only while the guard holds.
/// </summary>
internal readonly struct TermTotal
{
    private const int Short = 4;

    private readonly int cell;

    public TermTotal(Network network, Addend[] terms, Invariant invariant, Atom guard)
    {
        Terms = terms;
        if (guard.Variable == 0 || terms.Length > Short) cell = network.Total(terms, invariant);
        else foreach (Addend term in terms)
            network.Watch(term.Variable, new Dependency(DependencyKind.Guarded, invariant, guard.Side.Index, guard.Value));
    }

    public Addend[] Terms { get; }

    /// <summary>By how much a usual step changes such a total: the mean factor, times a share of the range where that is wide.</summary>
    public static double UnitOf(Network network, Addend[] terms)
    {
        const double StepsInRange = 64;
        double total = 0;
        foreach (Addend term in terms)
            total += term.Factor * Math.Max(1, (network.Max(term.Variable) - network.Min(term.Variable)) / StepsInRange);
        return terms.Length == 0 ? 1 : total / terms.Length;
    }

    public long TotalIn(Network network)
    {
        if (cell != 0) return network[cell];
        long total = 0;
        foreach (Addend term in Terms) total += term.Factor * network.ValueOf(term.Side);
        return total;
    }
}
