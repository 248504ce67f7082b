using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Takes the slack out of the loads and times along routes. An exact engine may give any amounts that are high enough, and users read
/// them as the true loads and the earliest times.
/// </summary>
internal sealed class LeastAmounts
{
    private readonly List<TransitNode> transits = [];

    // What the constraints say outright about single variables.
    private readonly Dictionary<int, Domain> domains = [];

    public LeastAmounts(IEnumerable<Constraint> constraints)
    {
        HashSet<Expr> seen = [];
        for (var open = new Stack<Expr>(constraints.Select(constraint => constraint.Condition)); open.TryPop(out Expr? expr);)
        {
            if (expr.Op == Op.And) Array.ForEach(Array.FindAll(expr.Operands, seen.Add), open.Push);
            else if (expr.Data is TransitNode { IsExact: false } transit) transits.Add(transit);
            else if (Restriction(expr) is var (x, domain)) domains[x.VariableIndex] = DomainOf(x).Intersect(domain);
        }
    }

    /// <summary>The values with each amount lowered, as far as the result is still acceptable.</summary>
    public long[] Of(long[] values, Func<long[], bool> isAcceptable)
    {
        foreach (TransitNode transit in transits)
            if (Lowered(transit, values) is var lowered && !lowered.AsSpan().SequenceEqual(values) && isAcceptable(lowered))
                values = lowered;
        return values;
    }

    private static (IntVar, Domain)? Restriction(Expr expr) => expr switch
    {
        { Data: Domain domain, Operands: [IntVar x] } => (x, domain),
        { Op: Op.LessOrEqual or Op.Less, Operands: [IntExpr { Op: Op.Constant, Value: < Domain.Limit } low, IntVar x] } =>
            (x, Domain.Range(low.Value + (expr.Op == Op.Less ? 1 : 0), Domain.Limit)),
        { Op: Op.Equal, Operands: [IntVar x, IntExpr { Op: Op.Constant } value] } => (x, Domain.Of(value.Value)),
        _ => null,
    };

    private long[] Lowered(TransitNode transit, long[] values)
    {
        long[] lowered = [.. values];
        long ValueOf(IntExpr x) => x is IntVar ? lowered[x.VariableIndex] : x.Value;
        for (int start = transit.Legs.Stops, vehicle = 0; start < transit.Next.Length; start++, vehicle++)
        {
            for (int from = start, to = -1; to < transit.Legs.Stops; from = to)
            {
                to = (int)ValueOf(transit.Next[from]);
                if ((to < transit.Legs.Stops
                    ? transit.Levels[to] : transit.Ends.ElementAtOrDefault(to - transit.Legs.Stops)) is not IntVar x) continue;
                long before = ValueOf(transit.Levels[from]), arrival = before + transit.Legs[from, to];
                long Least(long bound) => bound < ValueOf(x) ? DomainOf(x).Ceiling(bound) : ValueOf(x);
                if (transit.BreakStarts is not [] && ValueOf(transit.BreakStarts[vehicle]) is var rest && before <= rest
                    && rest < Least(arrival))
                    arrival = long.CreateSaturating((Int128)Math.Max(arrival, rest) + transit.BreakLengths[vehicle]);
                lowered[x.VariableIndex] = Least(arrival);
            }
        }
        return lowered;
    }

    private Domain DomainOf(IntVar x) => domains.GetValueOrDefault(x.VariableIndex, x.Domain);
}
