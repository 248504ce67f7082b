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
    private const int MostRounds = 4, ComparisonsPerTerm = 100;

    private readonly Problem problem;
    private readonly long[] lower;
    private readonly Budget budget;
    private long steps;

    public DualReductions(Problem problem, CancellationToken cancellation)
    {
        (this.problem, budget) = (problem, new(long.MaxValue, cancellation));
        lower = [.. problem.Domains.SelectMany(domain => new[] { domain.Min, -domain.Max })];
        for (int round = 0, before = -1; round < MostRounds && before < Bounds.Count; round++)
        {
            before = Bounds.Count;
            var locks = new Locks(problem, lower, budget);
            long terms = locks.Rows.Size;
            budget.Charge(30 * terms);

            DropDominated(locks, until: steps + ComparisonsPerTerm * terms);
            for (int side = 2; side < lower.Length; side++) Cap(side, locks.Enough[side]);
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
            domains[variable] = domains[variable].Intersect(Domain.Range(lower[2 * variable], Upper(2 * variable)));
        bool IsOpen(int variable) => domains[variable].Count > 1;
        return problem with
        {
            Domains = domains,
            Declared = Array.FindAll(problem.Declared, IsOpen),
            Printed = Array.FindAll(problem.Printed, IsOpen),
            Known = problem.Known is { } known && Meets(known) ? known : null,
        };
    }

    private bool Meets(KnownAssignment known)
    {
        ILookup<int, long> facts = known.Facts.ToLookup(fact => fact.Side, fact => fact.Value);
        return Bounds.TrueForAll(bound => facts[bound.Side].Any(value => value >= bound.Value));
    }

    private long Upper(int side) => -lower[side ^ 1];

    private bool CanStep(int side) => lower[side] < Upper(side) && problem.Domains[side >> 1].Ranges.Length == 1;

    private void Cap(int side, long value)
    {
        value = Math.Max(value, lower[side]);
        if (value >= Upper(side)) return;
        Domain domain = problem.Domains[side >> 1];
        value = (side & 1) == 0 ? domain.Ceiling(value) : -domain.Floor(-value);
        if (value == Upper(side)) return;
        lower[side ^ 1] = -value;
        Bounds.Add(new(side ^ 1, -value));
    }

    private void DropDominated(Locks locks, long until)
    {
        for (int weak = 2; weak < lower.Length && steps < until; weak++)
        {
            if (!CanStep(weak) || !locks.IsOnlyInRows[weak] || locks.RowsOf[weak].Count == 0) continue;
            long before = steps;
            if (IsDominated(locks, weak)) Cap(weak, lower[weak]);
            budget.Charge(3 * (steps - before));
        }
    }

    private bool IsDominated(Locks locks, int weak)
    {
        ArraySegment<Addend> rivals = locks.Rows[locks.RowsOf[weak].MinBy(use => locks.Rows[use.Row].Count).Row];
        steps += rivals.Count;
        return rivals.Any(rival => rival.Side != weak && Dominates(locks, rival.Side, weak));
    }

    // A step up of the one makes good a step down of the other, until the one has risen so far that the other is not needed.
    private bool Dominates(Locks locks, int strong, int weak) =>
        locks.Enough[strong] <= Upper(strong) && locks.IsOnlyInRows[strong ^ 1] && CanStep(strong)
        && Outweighs(locks.RowsOf[strong], locks.RowsOf[weak])
        && Outweighs(locks.RowsOf[weak ^ 1], locks.RowsOf[strong ^ 1]);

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
