using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>
/// How a change of one term spreads in a solution. A variable that only names an expression follows that expression, so its definition
/// is no constraint here, and neither is <c>b → p</c> where b is only ever wanted true: b may as well follow p.
/// </summary>
internal sealed class Influence
{
    private readonly Dictionary<IntervalTerm, Node> nodes = [];
    private readonly Func<IVariable, bool> isKept;

    /// <param name="store">Has the terms of all that follows.</param>
    /// <param name="conditions">What must hold.</param>
    /// <param name="objectives">What must not get worse.</param>
    /// <param name="isKept">The variables that must keep their values.</param>
    public Influence(IntervalStore store, IEnumerable<BoolExpr> conditions, IEnumerable<Objective> objectives, Func<IVariable, bool> isKept)
    {
        this.isKept = isKept;
        foreach (IntervalTerm term in store.Terms) nodes[term] = new(term);

        List<IntervalTerm> rest = [.. conditions.Select(store.TermOf).Where(condition => !TryDefine(condition))];
        foreach (IntervalTerm condition in rest.Where(condition => !TryHalfDefine(condition))) Watch(nodes[condition], Harm.Falling);
        foreach (Objective objective in objectives)
            Watch(nodes[store.TermOf(objective.Value)], objective.Maximize ? Harm.Falling : Harm.Rising);
        Spread();
    }

    /// <summary>Which changes of a value might break a condition or worsen an objective.</summary>
    [Flags]
    public enum Harm
    {
        None = 0,
        Falling = 1,
        Rising = 2,
        Both = Falling | Rising,
    }

    public Harm HarmOf(IntervalTerm term) => nodes[term].Harm;

    /// <summary>Whether a condition or an objective depends on the term directly.</summary>
    public bool IsWatched(IntervalTerm term) => nodes[term].IsWatched;

    /// <summary>Whether it is a variable that may take another value, and follows no expression.</summary>
    public bool IsFree(IntervalTerm term) => term.Expr is IVariable variable && !isKept(variable) && nodes[term].Sources is [];

    public IEnumerable<IntervalTerm> FollowersOf(IntervalTerm term) => nodes[term].Followers;

    private static void Watch(Node node, Harm harm) => (node.IsWatched, node.Harm) = (true, node.Harm | harm);

    private static Harm Flipped(Harm harm) => harm switch { Harm.Falling => Harm.Rising, Harm.Rising => Harm.Falling, _ => harm };

    private static Harm PassedOn(Node node, int source) => node.Term.Op switch
    {
        Op.Variable or Op.And or Op.Or or Op.FromBool or Op.Min or Op.Max => node.Harm,
        Op.Not => Flipped(node.Harm),
        Op.Sum => node.Term.Expr.Numbers[source] < 0 ? Flipped(node.Harm) : node.Harm,
        Op.LessOrEqual or Op.Less => source == 0 ? Flipped(node.Harm) : node.Harm,
        _ => node.Harm == Harm.None ? Harm.None : Harm.Both,
    };

    /// <summary>Whether the variable can take the expression's value, whatever values the open variables have.</summary>
    private static bool CanFollow(IntVar variable, IntExpr value)
    {
        if (value.IsPartial || variable.Domain.Ranges.Length != 1) return false;
        bool isKnown = value.Op == Op.FromBool || (!value.IsOpen && value.Bounds.IsInRange);
        Interval values = isKnown ? new(value.Bounds.Min, value.Bounds.Max) : Interval.Everything;
        return variable.Declared.Intersect(values) == values;
    }

    private bool TryDefine(IntervalTerm condition)
    {
        IntervalTerm[] sides = condition switch
        {
            { Op: Op.Equal, Operands: [{ Expr: IntVar name }, { Expr: IntExpr value }] } when CanFollow(name, value) => condition.Operands,
            { Op: Op.Not, Operands: [{ Op: Op.Xor, Operands.Length: 2 } differ] } => differ.Operands,
            _ => [],
        };
        if (sides is [] || !IsFree(sides[0])) return false;
        nodes[sides[0]].Sources = [sides[1]];
        return true;
    }

    private bool TryHalfDefine(IntervalTerm condition)
    {
        if (condition is not { Op: Op.Or, Operands: [{ Op: Op.Not, Operands: [var name] }, var consequence] }) return false;
        if (!IsFree(name)) return false;
        (nodes[name].Sources, nodes[name].IsHalfDefined) = ([consequence], true);
        return true;
    }

    /// <summary>From users down to their sources. What lies under a cycle of definitions is not reached, and must not change.</summary>
    private void Spread()
    {
        foreach (Node node in nodes.Values)
            foreach (IntervalTerm source in node.Sources) nodes[source].Followers.Add(node.Term);

        var ready = new Stack<Node>(nodes.Values.Where(node => node.Followers.Count == 0));
        while (ready.TryPop(out Node? node))
        {
            for (int i = 0; i < node.Sources.Length; i++)
            {
                Node source = nodes[node.Sources[i]];
                if (node.IsHalfDefined && node.Harm.HasFlag(Harm.Rising)) Watch(source, Harm.Falling);
                else source.Harm |= PassedOn(node, i);
                source.FollowersSeen++;
                if (source.FollowersSeen == source.Followers.Count) ready.Push(source);
            }
        }
        foreach (Node node in nodes.Values.Where(node => node.FollowersSeen < node.Followers.Count)) Watch(node, Harm.Both);
    }

    private sealed class Node(IntervalTerm term)
    {
        public IntervalTerm Term => term;

        /// <summary>The operands, or the expression that a variable follows.</summary>
        public IntervalTerm[] Sources { get; set; } = term.Operands;

        public List<IntervalTerm> Followers { get; } = [];

        public int FollowersSeen { get; set; }

        public Harm Harm { get; set; }

        public bool IsWatched { get; set; }

        public bool IsHalfDefined { get; set; }
    }
}
