using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Modeling;
using Google.OrTools.Sat;

namespace BeeSharp.Bench;

// Global constraints that must hold. Those that CP-SAT lacks are expanded, with the sums that they imply.
internal sealed partial class CpSatTranslation
{
    private const long MostValues = 1000;

    private void PostGlobal(BoolExpr global)
    {
        IntExpr[] items = global.List(0, 1);
        switch (global.Op)
        {
            case Op.AllDifferent when global.Numbers is []: Target.AddAllDifferent(Affines(global)); break;
            case Op.AllDifferent when items.All(item => ValuesOf(item).Count <= MostValues):
                PostDifferentExcept(items, global.Numbers[0]);
                break;
            case Op.Table: PostTable(global); break;
            case Op.Regular when items.Length > 0: PostAutomaton(global); break;
            case Op.Inverse when items.Length > 0:
                Target.AddInverse(global.List(0, 2).Select(Result), global.List(1, 2).Select(Result));
                break;
            case Op.Circuit or Op.Subcircuit when items.Length > 1: PostCircuit(items, allowsLoops: global.Op == Op.Subcircuit); break;
            case Op.Disjunctive: PostDisjunctive(global.List(0, 2), global.List(1, 2)); break;
            case Op.Cumulative: PostCumulative(global); break;
            case Op.NoOverlap when global.List(1, 2).All(size => size.Bounds.Min >= 0): PostRectangles(global); break;
            default: Post(Expansions.Of(global) & ImpliedSum(global), []); break;
        }
    }

    private static BoolExpr ImpliedSum(BoolExpr global)
    {
        long[] numbers = global.Numbers;
        IntExpr[] items = global.List(0, 1);
        if (global.Op == Op.BinPacking) return Constraints.Sum(items[numbers.Length..]) == numbers.Sum();
        if (global.Op != Op.Cardinalities || numbers.Distinct().Count() < numbers.Length) return true;
        Domain counted = Domain.Of(numbers);
        return Constraints.Sum(items[^numbers.Length..]) == Constraints.Count(items[..^numbers.Length].Select(item => item.In(counted)));
    }

    private void PostDifferentExcept(IntExpr[] items, long free)
    {
        foreach (long value in items.SelectMany(item => ValuesOf(item).Values).Distinct().Where(value => value != free))
            Target.AddAtMostOne([.. items.Select(item => Is(item, value))]);
    }

    private void PostTable(BoolExpr table)
    {
        TableConstraint target = Target.AddAllowedAssignments(Affines(table));
        foreach (long[] row in (long[][])table.Data!) target.AddTuple(row);
    }

    private void PostAutomaton(BoolExpr regular)
    {
        var automaton = (Automaton)regular.Data!;
        long[] accepting = [.. automaton.Transitions.Select(step => step.To).Distinct().Where(automaton.Accepts)];
        AutomatonConstraint target = Target.AddAutomaton(Affines(regular), automaton.Start, accepting);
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
