using BeeSharp.Engines.Sat;
using BeeSharp.Proofs;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// low &lt;= sum &lt;= high as a tree of unary adders. The smallest parts are added first, each partial sum is cut off where the rest
/// can no longer change the verdict, and the last two parts are compared and not added.
/// </summary>
internal sealed class SumTree
{
    private const int ManyValues = 256, HolesPerValue = 4;

    private readonly Store store;
    private readonly long low, high, total;
    private readonly bool isCertain;
    private readonly Direction direction;

    // The leaves, then each inner node after its two parts; the last two are left unadded.
    private readonly List<Node> nodes;
    private readonly Node left, right;

    /// <summary>The terms count from their least values, there are at least two, and their spans add up within the range.</summary>
    /// <param name="store">Whose options apply.</param>
    /// <param name="terms">What to add.</param>
    /// <param name="low">The least sum allowed.</param>
    /// <param name="high">The greatest sum allowed.</param>
    /// <param name="isCertain">Whether the constraint has no guard, so that a partial sum that would break it can be forbidden.</param>
    public SumTree(Store store, ReadOnlySpan<Term> terms, long low, long high, bool isCertain)
    {
        (this.store, this.low, this.high, this.isCertain) = (store, low, high, isCertain);
        nodes = new(2 * terms.Length);
        foreach (Term term in terms) total += (long)term.Span;
        direction = (low > 0 ? Direction.Positive : 0) | (high < total ? Direction.Negative : 0);

        var smallest = new PriorityQueue<Node, (long, int)>(terms.Length);
        void Enlist(Node node)
        {
            smallest.Enqueue(node, (node.Span, nodes.Count));
            nodes.Add(node);
        }
        foreach (Term term in terms) Enlist(LeafOf(term));
        while (smallest.Count > 2) Enlist(Join(smallest.Dequeue(), smallest.Dequeue()));
        (left, right) = (smallest.Dequeue(), smallest.Dequeue());
    }

    /// <summary>
    /// Whether its last two parts have a value for nearly every combination of their terms, and far more holes than values.
    /// </summary>
    public bool IsSparse =>
        Math.Max(left.Size, right.Size) > ManyValues && left.Size + right.Size < (left.Steps + right.Steps) / HolesPerValue;

    /// <summary>Whether it is the tree that these arguments would give now.</summary>
    public bool IsFor(ReadOnlySpan<Term> terms, long least, long most, bool certain)
    {
        if ((least, most, certain, 2 * terms.Length - 2) != (low, high, isCertain, nodes.Count)) return false;
        for (int i = 0; i < terms.Length; i++)
            if (nodes[i].Leaf != terms[i] || nodes[i].Values != terms[i].Cell.Size) return false;
        return true;
    }

    /// <summary>An estimate of the clauses, those that order the operands' own bits included.</summary>
    /// <remarks>Those count even if the bits exist. Else one constraint's choice would tip all others, past what was planned.</remarks>
    public double Cost()
    {
        double clauses = Math.Min(left.Size, right.Size), ordering = 0;
        foreach (Node node in nodes)
        {
            if (node.Left is null) ordering += node.Leaf.Cell.Size > 2 ? node.Leaf.Cell.Size : 0;
            else clauses += Choose(node.Left.Size, node.Right!.Size, node.Left.Reach / node.Step, node.Right.Reach / node.Step).Clauses;
        }
        return clauses * (direction == Direction.Both ? 2 : 1) + ordering;
    }

    public void Encode(ClauseSink cnf, Literal guard)
    {
        if (store.Justifier is { } justifier) Justify(justifier);
        foreach (Node node in nodes)
        {
            OrderInt value = node.Left is null ? Leaf(node) : Add(cnf, node);
            node.Value = !isCertain ? value
                : value.Confined(cnf, low > 0 ? node.Floor + 1 : long.MinValue, high < total ? node.Ceiling - 1 : long.MaxValue - 1);
        }

        OrderInt a = left.Value!, b = right.Value!;
        if (low == high && direction == Direction.Both)
        {
            OrderInt.EncodeEqual(cnf, guard, a, b.SubtractedFrom(low));
            return;
        }
        if (high < total) OrderInt.EncodeAtMost(cnf, guard, a, b.SubtractedFrom(high));
        if (low > 0) OrderInt.EncodeAtMost(cnf, guard, b.SubtractedFrom(low), a);
    }

    // A node stands for the true sum of its leaves. The definitions add up to an equation between the last two parts and all terms.
    private void Justify(Justifier justifier)
    {
        var identity = new Identity();
        foreach (Node node in nodes)
        {
            node.Meaning = node.Left is null ? justifier.TermOf(node.Leaf.FromZero)
                : identity.AddSum(justifier.Terms, 1, [node.Left.Meaning, node.Right!.Meaning], [1, 1, 0]);
        }
        if (nodes.Count > 2) justifier.Relate(identity);
    }

    private Node LeafOf(Term term)
    {
        var (values, span) = (term.Cell.Size, (long)term.Span);
        return CutOff(new() { Leaf = term, Values = values, Span = span, Step = Math.Abs(term.Factor) }, values);
    }

    private Node Join(Node a, Node b)
    {
        long step = Arithmetic.Gcd(a.Step, b.Step);
        return CutOff(new() { Left = a, Right = b, Span = a.Span + b.Span, Step = step }, a.Size * b.Size);
    }

    // At or past the floor and the ceiling, the constraint is settled whatever the other terms are.
    private Node CutOff(Node node, double size)
    {
        long rest = total - node.Span, floor = (low > 0 ? low - 1 : high) - rest, ceiling = high < total ? high + 1 : low;
        if (!store.Options.Uses(Technique.CutOff)) (floor, ceiling) = (-1, node.Span + 1);
        node.Floor = floor < 0 ? -node.Step : floor - floor % node.Step;
        node.Ceiling = (long)Arithmetic.Ceiling(Math.Max(Math.Min(ceiling, node.Span + 1), node.Floor + 1), node.Step) * node.Step;
        node.Size = Math.Min(size, node.Reach / node.Step + 1);
        return node;
    }

    // A merger needs a bit for every step, so it is no choice for operands that are nearly all holes.
    private (bool Merges, double Clauses) Choose(double sizeA, double sizeB, double stepsA, double stepsB)
    {
        SumEncoding wanted = store.Options.Sums;
        double adder = sizeA * sizeB;
        if (wanted == SumEncoding.Adder || stepsA + stepsB > 4 * adder) return (false, adder);
        double merger = Merger.Cost(wanted, stepsA, stepsB);
        return wanted == SumEncoding.Merger || merger < adder - 1 ? (true, merger) : (false, adder);
    }

    private OrderInt Leaf(Node node)
    {
        OrderInt leaf = OrderInt.Of(store, node.Leaf.FromZero).Clamped(node.Floor, node.Ceiling);
        if (store.Audit is { } audit) leaf.Expect(audit, audit.Witness.Of(node.Leaf.FromZero));
        return leaf;
    }

    private OrderInt Add(ClauseSink cnf, Node node)
    {
        OrderInt a = node.Left!.Value!, b = node.Right!.Value!;
        PartialSum sum = node.Shared = Find(cnf, node);
        if (store.Audit is { } audit) sum.Value.Expect(audit, a.ValueIn(audit.Witness) + b.ValueIn(audit.Witness));
        Direction missing = direction & ~sum.Encoded;
        if (missing == Direction.None) return sum.Value;

        double n = (a.Max - a.Min) / node.Step, m = (b.Max - b.Min) / node.Step;
        bool merges = Choose(a.Size, b.Size, n, m).Merges;
        if (merges) new Merger(cnf, missing).Encode(a, b, sum.Value, node.Step, (node.Left.Meaning, node.Right.Meaning, node.Meaning));
        else UnaryAdder.Encode(cnf, a, b, sum.Value, missing);

        // An adder on operands with holes sets only some of the bits below the sum, and relies on their ordering for the others.
        bool hasHoles = !merges && (n + 1 != a.Size || m + 1 != b.Size);
        if (hasHoles || direction == Direction.Both) sum.Value.EncodeOrdering(cnf);
        sum.Encoded |= missing;
        return sum.Value;
    }

    private PartialSum Find(ClauseSink cnf, Node node)
    {
        SignatureTable<PartialSum> table = store.Shared<PartialSum>();
        List<long> key = table.NewKey();
        key.AddRange(node.Floor, node.Ceiling);
        node.Left!.Describe(key);
        node.Right!.Describe(key);
        if (store.Options.Uses(Technique.SharedSums) && table.TryGet(out PartialSum? known)) return known;
        long[] values = UnaryAdder.Sums(node.Left.Value!, node.Right.Value!, node.Floor, node.Ceiling, node.Step);
        var sum = new PartialSum(table.Count, OrderInt.Fresh(cnf, values));
        table.Set(sum);
        if (store.Justifier is { } justifier) sum.Value.Define(justifier, node.Meaning);
        return sum;
    }

    private sealed record PartialSum(int Id, OrderInt Value)
    {
        public Direction Encoded { get; set; }
    }

    private sealed class Node
    {
        public Term Leaf;
        public Node? Left, Right;
        public long Values, Span, Step, Floor, Ceiling;
        public double Size;
        public int Meaning;
        public PartialSum? Shared;
        public OrderInt? Value;

        /// <summary>The distance between its bounds once it is cut off.</summary>
        public double Reach => Math.Max(0, Math.Min(Ceiling, Span) - Math.Max(Floor, 0));

        public double Steps => Reach / Step;

        /// <summary>Appends what tells its encoded value from any other. A leaf's first number is positive, and a sum's is not.</summary>
        public void Describe(List<long> key)
        {
            if (Shared is null) key.AddRange(Leaf.Cell.Id, Leaf.Cell.Size, Leaf.Factor, Floor, Ceiling, Value!.Min, Value.Max);
            else key.AddRange(-Shared.Id, Value!.Min, Value.Max);
        }
    }
}
