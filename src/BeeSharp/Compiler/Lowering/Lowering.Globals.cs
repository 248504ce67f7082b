using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

// Global constraints that must hold. One that has no row here falls back on its expansion.
internal sealed partial class Lowering
{
    private void RequireGlobal(BoolExpr expr)
    {
        switch (expr.Data)
        {
            case AllDifferentNode n: store.Post(new AllDifferent([.. Ints(n.Items)], n.Except)); break;
            case BinPackingNode n: Cardinality.PostLoads(store, Ints(n.Bins), n.Sizes, Ints(n.Loads)); break;
            case CardinalityNode n: Cardinality.PostCounts(store, Ints(n.Items), n.Values, Ints(n.Counts)); break;
            case CircuitNode n: Circuit.Post(store, Ints(n.Next), n.NodesAreOptional); break;
            case CumulativeNode n: Cumulative.Post(store, n, Ints); break;
            case DisjunctiveNode n: Disjunctive.Post(store, Ints(n.Starts), Ints(n.Durations)); break;
            case GraphCanonicalNode n: GraphCanonical.Post(store, Ints(n.Cells), n.Order); break;
            case InverseNode n: Inverse.Post(store, Ints(n.Forward), Ints(n.Backward)); break;
            case LexicographicNode n: PostLex(n, Literal.True); break;
            case NoOverlapNode n: store.Post(new NoOverlap(Ints(n.X), Ints(n.Y), Ints(n.Widths), Ints(n.Heights))); break;
            case RegularNode { Items.Length: > 0 } n: store.Post(Mdd.OfAutomaton(store, Ints(n.Items), n.Automaton)); break;
            case ReservoirNode n: Reservoir.Post(store, Ints(n.Times), Ints(n.Changes), IntOf(n.Min), IntOf(n.Max)); break;
            case TableNode { Items.Length: > 0 } n: store.Post(Mdd.OfTable(Ints(n.Items), n.Rows)); break;
            default: Require(Expand(expr)); break;
        }
    }

    private BoolExpr Expand(BoolExpr global)
    {
        var node = (GlobalNode)global.Data!;
        store.Budget.ExpectConstraints(3 * node.ExpansionSize);

        // The expansion mentions each operand many times, so none may be inlined.
        foreach (Expr operand in global.Operands) NodeOf(definitions.Resolve(operand)).Uses += 2;
        return node.Expansion();
    }

    private void PostLex(LexicographicNode order, Literal guard) =>
        store.Post(new Lexicographic(guard, Ints(order.Left), Ints(order.Right), order.IsStrict));
}
