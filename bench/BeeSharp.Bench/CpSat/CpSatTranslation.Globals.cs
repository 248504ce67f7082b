using BeeSharp.Modeling;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

// Global constraints that must hold. Those that CP-SAT lacks are expanded, with the sums that they imply.
internal sealed partial class CpSatTranslation
{
    private const long MostValues = 1000;

    private void PostGlobal(GlobalNode global)
    {
        switch (global)
        {
            case AllDifferentNode { Except: null } n: Target.AddAllDifferent(n.Items.Select(Affine)); break;
            case AllDifferentNode { Except: { } free } n when n.Items.All(item => ValuesOf(item).Count <= MostValues):
                PostDifferentExcept(n.Items, free);
                break;
            case TableNode n: PostTable(n); break;
            case RegularNode { Items.Length: > 0 } n: PostAutomaton(n); break;
            case InverseNode { Forward.Length: > 0 } n: Target.AddInverse(n.Forward.Select(Result), n.Backward.Select(Result)); break;
            case CircuitNode { Next.Length: > 1 } n: PostCircuit(n.Next, allowsLoops: n.NodesAreOptional); break;
            case DisjunctiveNode n: PostDisjunctive(n.Starts, n.Durations); break;
            case CumulativeNode n: PostCumulative(n); break;
            case NoOverlapNode n when n.Widths.Concat(n.Heights).All(size => size.Bounds.Min >= 0): PostRectangles(n); break;
            default: Post(global.Expansion() & ImpliedSum(global), []); break;
        }
    }

    private static BoolExpr ImpliedSum(GlobalNode global) => global switch
    {
        BinPackingNode n => Constraints.Sum(n.Loads) == n.Sizes.Sum(),
        CardinalityNode n when Domain.Of(n.Values) is var counted && counted.Count == n.Values.Length =>
            Constraints.Sum(n.Counts) == Constraints.Count(n.Items.Select(item => item.In(counted))),
        _ => true,
    };

    private void PostDifferentExcept(IntExpr[] items, long free)
    {
        foreach (long value in items.SelectMany(item => ValuesOf(item).Values).Distinct().Where(value => value != free))
            Target.AddAtMostOne([.. items.Select(item => Is(item, value))]);
    }

    private void PostTable(TableNode table)
    {
        TableConstraint target = Target.AddAllowedAssignments(table.Items.Select(Affine));
        foreach (long[] row in table.Rows) target.AddTuple(row);
    }

    private void PostAutomaton(RegularNode regular)
    {
        Automaton automaton = regular.Automaton;
        long[] accepting = [.. automaton.Transitions.Select(step => step.To).Distinct().Where(automaton.Accepts)];
        AutomatonConstraint target = Target.AddAutomaton(regular.Items.Select(Affine), automaton.Start, accepting);
        foreach (var (from, symbol, to) in automaton.Transitions) target.AddTransition(from, to, symbol);
    }

    private void PostCircuit(IntExpr[] successors, bool allowsLoops)
    {
        List<(int From, int To, ILiteral IsTaken)> arcs = [];
        foreach (var (from, next) in successors.Index())
        {
            Post(next.In(Domain.Range(0, successors.Length - 1)), []);
            if (!allowsLoops) Post(next != from, []);
            for (int to = 0; to < successors.Length; to++)
                if (allowsLoops || to != from) arcs.Add((from, to, Is(next, to)));
        }
        CircuitConstraint circuit = Target.AddCircuit();
        foreach (var (from, to, isTaken) in arcs) circuit.AddArc(from, to, isTaken);
    }
}
