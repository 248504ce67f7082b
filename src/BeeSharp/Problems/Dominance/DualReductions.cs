using BeeSharp.Modeling;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// Bounds that some best solution meets, though not every solution does. Nothing needs a side above the value at which it alone meets
/// all that it helps with. And nothing needs a side above its least value if another does all that it does and harms no more,
/// which is a dominated column (Gamrath, Koch, Martin, Miltenberger and Weninger 2015).
/// </summary>
internal sealed class DualReductions
{
    private const int MostRounds = 4, ComparisonsPerTerm = 100, MostComparisons = 4_000_000;

    // After so much work, a further round has to be earned by bounding this part of the variables.
    private const int CheapWork = 50_000, FruitfulPart = 10;

    private readonly Problem problem;
    private readonly long[] lower;
    private readonly Budget budget;
    private long steps;

    public DualReductions(Problem problem, CancellationToken cancellation)
    {
        (this.problem, budget) = (problem, new(long.MaxValue, cancellation));
        lower = [.. problem.Domains.SelectMany(domain => new[] { domain.Min, -domain.Max })];
        for (int round = 0, before = -1; round < MostRounds && (round == 0 || Bounds.Count - before > Threshold); round++)
        {
            before = Bounds.Count;
            var locks = new Locks(problem, lower, budget);
            long terms = locks.Rows.Size;
            budget.Charge(30 * terms);

            DropDominated(locks, until: steps + Math.Min(ComparisonsPerTerm * terms, MostComparisons));
            foreach (Side side in Sides) Cap(side, locks.Enough[side.Index]);
        }
    }

    public List<Atom> Bounds { get; } = [];

    /// <summary>In the scheduler's units.</summary>
    public long Work => budget.Work;

    /// <summary>The problem within the bounds.</summary>
    public Problem Narrowed()
    {
        Domain[] domains = [.. problem.Domains];
        foreach (int variable in Bounds.Select(bound => bound.Variable))
            domains[variable] = domains[variable].Intersect(Domain.Range(Lower(Side.Of(variable)), Upper(Side.Of(variable))));
        bool IsOpen(int variable) => domains[variable].Count > 1;
        return problem with
        {
            Domains = domains,
            Declared = Array.FindAll(problem.Declared, IsOpen),
            Printed = Array.FindAll(problem.Printed, IsOpen),
            Known = problem.Known is { } known && Meets(known) ? known : null,
        };
    }

    private int Threshold => Work < CheapWork ? 0 : problem.Domains.Length / FruitfulPart;

    private IEnumerable<Side> Sides => Enumerable.Range(2, lower.Length - 2).Select(index => new Side(index));

    private bool Meets(KnownAssignment known)
    {
        ILookup<Side, long> facts = known.Facts.ToLookup(fact => fact.Side, fact => fact.Value);
        return Bounds.TrueForAll(bound => facts[bound.Side].Any(value => value >= bound.Value));
    }

    private long Lower(Side side) => lower[side.Index];

    private long Upper(Side side) => -Lower(-side);

    private bool CanStep(Side side) => Lower(side) < Upper(side) && problem.Domains[side.Variable].Ranges.Length == 1;

    private void Cap(Side side, long value)
    {
        value = Math.Max(value, Lower(side));
        if (value >= Upper(side)) return;
        value = side.CeilingIn(problem.Domains[side.Variable], value);
        if (value == Upper(side)) return;
        lower[(-side).Index] = -value;
        Bounds.Add(new(-side, -value));
    }

    private void DropDominated(Locks locks, long until)
    {
        foreach (Side weak in Sides.TakeWhile(_ => steps < until))
        {
            if (!CanStep(weak) || !locks.IsOnlyInRows[weak.Index] || locks.RowsOf[weak.Index].Count == 0) continue;
            long before = steps;
            if (IsDominated(locks, weak)) Cap(weak, Lower(weak));
            budget.Charge(3 * (steps - before));
        }
    }

    private bool IsDominated(Locks locks, Side weak)
    {
        ArraySegment<Addend> rivals = locks.Rows[locks.RowsOf[weak.Index].MinBy(use => locks.Rows[use.Row].Count).Row];
        steps += rivals.Count;
        return rivals.Any(rival => rival.Side != weak && Dominates(locks, rival.Side, weak));
    }

    // A step up of the one makes good a step down of the other, until the one has risen so far that the other is not needed.
    private bool Dominates(Locks locks, Side strong, Side weak) =>
        locks.Enough[strong.Index] <= Upper(strong) && locks.IsOnlyInRows[(-strong).Index] && CanStep(strong)
        && Outweighs(locks.RowsOf[strong.Index], locks.RowsOf[weak.Index])
        && Outweighs(locks.RowsOf[(-weak).Index], locks.RowsOf[(-strong).Index]);

    /// <summary>Whether the first is in each row of the second, with no smaller factor.</summary>
    private bool Outweighs(ArraySegment<(int Row, long Factor)> first, ArraySegment<(int Row, long Factor)> second)
    {
        if (first.Count < second.Count) return false;
        int next = 0;
        foreach (var (row, factor) in second)
        {
            for (; next < first.Count && first[next].Row < row; steps++) next++;
            if (next == first.Count || first[next].Row > row || first[next].Factor < factor) return false;
        }
        return true;
    }
}
