using BeeSharp.Compiler;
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
    private readonly Dictionary<object, int> numbers = new(ReferenceEqualityComparer.Instance);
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
        foreach (Statement statement in problem.Statements) statement.Draw(this);
        Graph = new([.. colours], edges, budget);
    }

    /// <summary>What an edge stands for, or a node that is no statement.</summary>
    public enum Tag { Side, Label, Constant, Value, Cost, Statement, Mirror, Member, Result, Guard, Term, Part, Compared }

    public ColouredGraph Graph { get; }

    public Labels Labels { get; }

    public Dictionary<(int Class, long Value), int> ValueNodes { get; } = [];

    /// <summary>A node that only a statement of the same kind, with the same details, can be mapped to.</summary>
    public int NewNode(Statement statement, params ReadOnlySpan<long> details) =>
        NewNode(Tag.Statement, [NumberOf(statement.GetType()), .. details]);

    /// <summary>A detail that tells objects apart by their identity.</summary>
    public int NumberOf(object thing) => numbers.TryAdd(thing, numbers.Count) ? numbers.Count - 1 : numbers[thing];

    /// <summary>A node whose operands each have a role of their own.</summary>
    public int Ordered(Statement statement, Affine[] operands, long detail = 0) => WithOperands(NewNode(statement, detail), operands);

    /// <summary>The same for one of several parts that may change places, such as the tasks of a resource.</summary>
    public int Part(int whole, Affine[] operands)
    {
        int node = WithOperands(NewNode(Tag.Part), operands);
        Link(whole, node, Tag.Part);
        return node;
    }

    /// <summary>A node for a statement's condition and for what it compares.</summary>
    public int Comparison(Statement statement, Atom condition)
    {
        int node = NewNode(statement);
        if (condition != Atom.True) AddAtoms(node, Tag.Guard, condition);
        AddCompared(node, [.. statement.Operands(Role.Compared)]);
        return node;
    }

    /// <summary>Ties the node to the fact that x has the value.</summary>
    public void AddEquality(int node, Affine x, long value)
    {
        if (!Labels.IsLabel(x.Variable))
        {
            AddAtoms(node, Tag.Member, x.AtLeast(value), x.AtMost(value));
            return;
        }
        Link(node, NodeOf(x.Variable), Tag.Compared);
        Link(node, ValueNode(x, value), Tag.Value);
    }

    public void AddCompared(int node, Affine[] items, long[]? weights = null)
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
    public void AddValue(int node, Affine[] items, long? value)
    {
        if (value is not { } named) return;
        if (LabelAmong(items) is { } form) Link(node, ValueNode(form, named), Tag.Value);
        else Link(node, 0, Tag.Value, named);
    }

    public void AddAmounts(int node, Affine[] items)
    {
        foreach (Affine item in items) AddAmount(node, item, Tag.Member, 0);
    }

    public void AddAtoms(int node, Tag role, params ReadOnlySpan<Atom> atoms)
    {
        foreach (Atom atom in atoms) Link(node, atom.Side.Index, role, long.CreateSaturating((Int128)atom.Value - Min(atom.Side)));
    }

    public void AddTerms(int node, Addend[] terms)
    {
        foreach (var (factor, side) in terms) Link(node, side.Index, Tag.Term, factor);
    }

    public void Link(int from, int to, Tag role, params ReadOnlySpan<long> details) => edges.Add((from, to, Colour(role, details)));

    public long Min(Side side) => side.MinIn(domains[side.Variable]);

    private int WithOperands(int node, Affine[] operands)
    {
        for (int i = 0; i < operands.Length; i++) AddAmount(node, operands[i], Tag.Result, i);
        return node;
    }

    // If one is a label, all are the same view of theirs.
    private Affine? LabelAmong(Affine[] items) =>
        Array.Find(items, x => !x.IsConstant) is var first && Labels.IsLabel(first.Variable) ? first : null;

    private void AddAmount(int node, Affine x, Tag role, long detail) =>
        Link(node, x.IsConstant ? 0 : x.Side.Index, role, detail, x.IsConstant ? 0 : x.Scale, x.At(Min(x.Side)));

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
