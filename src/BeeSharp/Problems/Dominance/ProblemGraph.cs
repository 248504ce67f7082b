using BeeSharp.Compiler;
using BeeSharp.Engines.Lp;
using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// A problem as a coloured graph, every symmetry of which maps solutions to solutions of the same cost. The first nodes are the sides,
/// counted from their least values, so a variable may also map to the mirror image of another. Each value of a label has a node too.
/// </summary>
internal sealed class ProblemGraph
{
    // Each node and edge is coloured once. This covers the refinement's copies too.
    private const int BytesPerColouring = 64, TicksPerColouring = 40;

    private readonly Budget budget;
    private readonly Domain[] domains;
    private readonly SignatureTable<int> palette = new();
    private readonly Dictionary<long[], int> matrices = new(ReferenceEqualityComparer.Instance);
    private readonly List<int> colours = [];
    private readonly List<(int, int, int)> edges = [];

    /// <param name="problem">What to draw.</param>
    /// <param name="isNamed">Symmetries map these variables among themselves.</param>
    /// <param name="budget">Pays for it.</param>
    public ProblemGraph(Problem problem, Predicate<int> isNamed, Budget budget)
    {
        (domains, Labels, this.budget) = (problem.Domains, new(problem), budget);
        foreach (Side side in Enumerable.Range(0, 2 * domains.Length).Select(index => new Side(index)))
            colours.Add(ColourOfSide(side, isNamed(side.Variable)));
        for (int variable = 1; variable < domains.Length; variable++)
        {
            Link(NodeOf(variable), (-Side.Of(variable)).Index, Tag.Mirror);
            foreach (long value in Labels.IsLabel(variable) ? domains[variable].Values : [])
                Link(NodeOf(variable), ValueNode(variable, value), Tag.Value);
        }
        AddTerms(NewNode(Tag.Cost), problem.Cost?.Terms ?? []);
        foreach (Statement statement in problem.Statements) Add(statement);
        Graph = new([.. colours], edges, budget);
    }

    private enum Tag
    {
        Side, Label, Constant, Value, Cost, Mirror, Member, Result, Guard, Term, Part, Compared,
        Clause, Gate, Odd, Choice, HasValue, AtMost, Same, Different, Greatest, Times, Divided, Selection, Entry, Distinct, Tour, Tally,
        Resource, Packing, Node, Edge,
    }

    public ColouredGraph Graph { get; }

    public Labels Labels { get; }

    public Dictionary<(int Class, long Value), int> ValueNodes { get; } = [];

    private void Add(Statement statement)
    {
        switch (statement)
        {
            case Clause s: AddAtoms(NewNode(Tag.Clause), Tag.Member, s.Atoms); break;
            case ParityStatement s: AddAtoms(NewNode(Tag.Odd), Tag.Member, s.Atoms); break;
            case AtMostOneStatement s: AddAtoms(NewNode(Tag.Choice, s.IsExact ? 1 : 0), Tag.Member, s.Atoms); break;
            case ConjunctionStatement s: AddGate(s); break;
            case MemberStatement s: AddValue(Comparison(Tag.HasValue, s), [Affine.Of(s.Variable)], s.Value); break;
            case LinearStatement s when Labels.ComparedIn(s) is [var x, _] && Labels.IsLabel(x.Variable): Comparison(Tag.Same, s); break;
            case LinearStatement s: AddSum(s); break;
            case NotEqualStatement s: Comparison(Tag.Different, s); break;
            case AllDifferentStatement s: AddValue(Comparison(Tag.Distinct, s), s.Items, s.Except); break;
            case MaximumStatement s: AddAmounts(Ordered(Tag.Greatest, [s.Result]), s.Items); break;
            case ProductStatement s: AddAmounts(Ordered(Tag.Times, [s.Result]), [s.A, s.B]); break;
            case DivisionStatement s: Ordered(Tag.Divided, Scope.IntegersOf(s)); break;
            case MatrixElementStatement s: Ordered(Tag.Entry, Scope.IntegersOf(s), MatrixNumber(s.Cells)); break;
            case CircuitStatement s: Ordered(Tag.Tour, s.Next, s.NodesAreOptional ? 1 : 0); break;
            case ElementStatement s: AddSelection(s); break;
            case CardinalityStatement s: AddTally(s); break;
            case MddStatement s: AddDiagram(s); break;
            case CumulativeStatement s: AddParts(Tag.Resource, [s.Capacity],
                s.Tasks.Select(t => new[] { t.Start, t.Duration, t.Demand })); break;
            case NoOverlapStatement s: AddParts(Tag.Packing, [],
                s.Boxes.Select(box => new[] { box.X, box.Y, box.Width, box.Height })); break;
            default: throw new ArgumentException($"{statement} has no graph.", nameof(statement));
        }
    }

    private void AddGate(ConjunctionStatement gate)
    {
        int node = NewNode(Tag.Gate, gate.ImpliesInputs ? 1 : 0, gate.FollowsFromInputs ? 1 : 0);
        AddAtoms(node, Tag.Result, gate.Result);
        AddAtoms(node, Tag.Member, gate.Inputs);
    }

    private void AddSum(LinearStatement sum)
    {
        if (sum.High is { } high) AddAtMost(sum.Guard, sum.Terms, high);
        if (sum.Low is { } low) AddAtMost(sum.Guard, Array.ConvertAll(sum.Terms, term => -term), -low);
    }

    private void AddAtMost(Atom guard, Addend[] terms, Int128 room)
    {
        foreach (var (factor, side) in terms) room -= Math.BigMul(factor, Min(side));
        int node = NewNode(Tag.AtMost, (long)(room >> 64), long.CreateTruncating(room));
        if (guard != Atom.True) AddAtoms(node, Tag.Guard, guard);
        AddTerms(node, terms);
    }

    private void AddSelection(ElementStatement selection)
    {
        int node = Comparison(Tag.Selection, selection);
        AddAmounts(node, [selection.Result]);
        foreach (var (key, item) in selection.Keys.Zip(selection.Items)) AddValue(Part(node, [item]), [selection.Index], key);
    }

    private void AddTally(CardinalityStatement tally)
    {
        int node = NewNode(Tag.Tally);
        AddCompared(node, tally.Items, tally.Weights);
        foreach (var (value, total) in tally.Values.Zip(tally.Totals)) AddValue(Part(node, [total]), tally.Items, value);
    }

    private void AddDiagram(MddStatement diagram)
    {
        Dictionary<(int Layer, int Number), int> nodes = [];
        int StateOf(int layer, int number) =>
            nodes.TryGetValue((layer, number), out int node) ? node : nodes[(layer, number)] = NewNode(Tag.Node, layer);
        foreach (var (layer, item) in diagram.Items.Index())
        {
            foreach (var (from, value, to) in diagram.Layers[layer])
            {
                int edge = NewNode(Tag.Edge);
                Link(edge, StateOf(layer, from), Tag.Guard);
                Link(edge, StateOf(layer + 1, to), Tag.Result);
                AddEquality(edge, item, value);
            }
        }
    }

    private void AddEquality(int node, Affine x, long value)
    {
        if (!Labels.IsLabel(x.Variable))
        {
            AddAtoms(node, Tag.Member, x.AtLeast(value), x.AtMost(value));
            return;
        }
        Link(node, NodeOf(x.Variable), Tag.Compared);
        Link(node, ValueNode(x, value), Tag.Value);
    }

    private void AddParts(Tag tag, Affine[] operands, IEnumerable<Affine[]> parts)
    {
        int node = Ordered(tag, operands);
        foreach (Affine[] part in parts) Part(node, part);
    }

    private int Part(int whole, Affine[] operands)
    {
        int node = Ordered(Tag.Part, operands);
        Link(whole, node, Tag.Part);
        return node;
    }

    /// <summary>A node whose operands each have a role of their own.</summary>
    private int Ordered(Tag tag, Affine[] operands, long detail = 0)
    {
        int node = NewNode(tag, detail);
        for (int i = 0; i < operands.Length; i++) AddAmount(node, operands[i], Tag.Result, i);
        return node;
    }

    /// <summary>A node for a statement's condition, if it has one, and for what it compares.</summary>
    private int Comparison(Tag tag, Statement statement)
    {
        int node = NewNode(tag);
        AddAtoms(node, Tag.Guard, Array.FindAll(Scope.AtomsOf(statement), atom => atom != Atom.True));
        AddCompared(node, Labels.ComparedIn(statement), weights: null);
        return node;
    }

    private void AddCompared(int node, Affine[] items, long[]? weights)
    {
        Affine? label = LabelAmong(items);
        for (int i = 0; i < items.Length; i++)
        {
            if (label is not { } form) AddAmount(node, items[i], Tag.Compared, weights?[i] ?? 0);
            else Link(node, items[i].IsConstant
                ? ValueNode(form, items[i].Offset) : NodeOf(items[i].Variable), Tag.Compared, weights?[i] ?? 0);
        }
    }

    /// <summary>Ties the node to a value that the items are compared with.</summary>
    private void AddValue(int node, Affine[] items, long? value)
    {
        if (value is not { } named) return;
        if (LabelAmong(items) is { } form) Link(node, ValueNode(form, named), Tag.Value);
        else Link(node, 0, Tag.Value, named);
    }

    // If one is a label, all are the same view of theirs.
    private Affine? LabelAmong(Affine[] items) =>
        Array.Find(items, x => !x.IsConstant) is var first && Labels.IsLabel(first.Variable) ? first : null;

    private void AddAmounts(int node, Affine[] items)
    {
        foreach (Affine item in items) AddAmount(node, item, Tag.Member, 0);
    }

    private void AddAmount(int node, Affine x, Tag role, long detail) =>
        Link(node, x.IsConstant ? 0 : x.Side.Index, role, detail, x.IsConstant ? 0 : x.Scale, x.At(Min(x.Side)));

    private void AddAtoms(int node, Tag role, params ReadOnlySpan<Atom> atoms)
    {
        foreach (Atom atom in atoms) Link(node, atom.Side.Index, role, long.CreateSaturating((Int128)atom.Value - Min(atom.Side)));
    }

    private void AddTerms(int node, Addend[] terms)
    {
        foreach (var (factor, side) in terms) Link(node, side.Index, Tag.Term, factor);
    }

    private long Min(Side side) => side.MinIn(domains[side.Variable]);

    private static int NodeOf(int variable) => Side.Of(variable).Index;

    private int ColourOfSide(Side side, bool isNamed)
    {
        if (side.Variable == 0) return Colour(Tag.Constant, side.Index);
        if (Labels.IsLabel(side.Variable)) return Colour(Tag.Label, isNamed ? 1 : 0, side.IsNegated ? 1 : 0);
        List<long> ends = [];
        foreach (var (min, max) in domains[side.Variable].Ranges) ends.AddRange(min, max);
        if (side.IsNegated) ends = [.. ends.Select(end => -end).Reverse()];
        return Colour(Tag.Side, [isNamed ? 1 : 0, .. ends.Select(end => end - ends[0])]);
    }

    private int MatrixNumber(long[] cells) => matrices.TryAdd(cells, matrices.Count) ? matrices.Count - 1 : matrices[cells];

    private int ValueNode(Affine label, long value) => ValueNode(label.Variable, label.VariableAt(value)!.Value);

    private int ValueNode(int variable, long value)
    {
        (int, long) key = (Labels.ClassOf(variable), value);
        return ValueNodes.TryGetValue(key, out int node) ? node : ValueNodes[key] = NewNode(Tag.Value);
    }

    private int NewNode(Tag tag, params ReadOnlySpan<long> details)
    {
        colours.Add(Colour(tag, details));
        return colours.Count - 1;
    }

    private void Link(int from, int to, Tag role, params ReadOnlySpan<long> details) => edges.Add((from, to, Colour(role, details)));

    private int Colour(Tag tag, params ReadOnlySpan<long> details)
    {
        budget.Spend(BytesPerColouring);
        budget.Charge(TicksPerColouring);
        List<long> key = palette.NewKey();
        key.Add((long)tag);
        key.AddRange(details);
        if (!palette.TryGet(out int colour)) palette.Set(colour = palette.Count);
        return colour;
    }
}
