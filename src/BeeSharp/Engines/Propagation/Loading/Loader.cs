using BeeSharp.Compiler;
using BeeSharp.Engines.LocalSearch;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Puts statements into an engine: clauses for what is small, and propagators for what is not. Whatever is fixed by then drops out,
/// so a problem with most variables fixed gives a small engine. More may be loaded later.
/// </summary>
internal sealed class Loader
{
    private const long SettlingWork = 200_000;

    private readonly LcgEngine engine;
    private readonly Trail trail;
    private readonly ValueLoader values;

    // What each of the problem's variables is in the engine.
    private readonly List<Affine> variables = [];

    public Loader(LcgEngine engine)
    {
        (this.engine, trail, Equalities, Sums, Logic) = (engine, engine.Trail, new(engine), new(engine), new(engine));
        (Resources, Diagrams) = (new(engine, Sums), new(engine, Equalities, Logic));
        values = new(engine, Equalities, Logic, Sums, Resources);
    }

    public LcgEngine Engine => engine;

    public EqualityAtoms Equalities { get; }

    public LogicLoader Logic { get; }

    public LinearLoader Sums { get; }

    public ResourceLoader Resources { get; }

    public MddLoader Diagrams { get; }

    public int VariableCount => variables.Count;

    /// <summary>The statement that is being loaded, if any.</summary>
    public Statement? Current { get; private set; }

    /// <summary>Declares the problem's next variable.</summary>
    public void Declare(Domain domain) => Declare(domain, domain.Min, domain.Max);

    /// <summary>Declares it with only those of its values from one to another.</summary>
    public void Declare(Domain domain, long min, long max) =>
        variables.Add(min == max ? Affine.Constant(min) : Affine.Of(engine.NewVariable(domain, min, max)));

    /// <summary>Has the engine stop at the first deduction that contradicts these facts about the problem's variables.</summary>
    public void Audit(IEnumerable<Atom> facts) => engine.Observer = new EngineAudit(facts.Select(Of));

    /// <summary>The simple statements go first, since what they imply spares the others many of their Booleans.</summary>
    public void Load(ReadOnlySpan<Statement> statements)
    {
        List<Statement> later = [];
        engine.Backtrack(0);
        foreach (Statement statement in statements)
        {
            trail.Charge(10);
            if (!TryLoadSimple(Current = statement)) later.Add(statement);
        }
        engine.Settle(SettlingWork);
        Resources.Expect(later.OfType<CumulativeStatement>());
        foreach (Statement statement in engine.Budget.Each(later).TakeWhile(_ => !engine.IsRefuted)) LoadGlobal(Current = statement);
        values.LinkResults();
        Current = null;
    }

    /// <summary>A view that is at least the cost, and that the search keeps as low as it can.</summary>
    public Affine AddCost(CostSum cost)
    {
        engine.Backtrack(0);
        var (terms, constant) = Of(cost.Terms);
        return Sums.AddCost(terms, constant + cost.Constant);
    }

    public Affine Of(int variable) => Of(Affine.Of(variable));

    public Affine Of(Affine x)
    {
        Affine own = SideOf(x.Side);
        return own.IsConstant ? Affine.Constant(x.At(own.Offset)) : x with { Side = own.Side };
    }

    public Atom Of(Atom atom) => SideOf(atom.Side).AtLeast(atom.Value);

    /// <summary>The terms over the engine's variables, and what the fixed ones add up to.</summary>
    public (Addend[] Terms, Int128 Constant) Of(Addend[] terms)
    {
        var open = new List<Addend>(terms.Length);
        Int128 constant = 0;
        foreach (Addend term in terms)
        {
            Affine own = SideOf(term.Side);
            if (own.IsConstant) constant += Math.BigMul(term.Factor, own.Offset);
            else open.Add(term with { Side = own.Side });
        }
        trail.Charge(3L * terms.Length);
        return ([.. open], constant);
    }

    /// <summary>The keys that the index can still take, with their items.</summary>
    public List<(long Key, Affine Item)> OptionsOf(ElementStatement selection)
    {
        Affine index = Of(selection.Index);
        int from = selection.Keys.BinarySearch(trail.Min(index)) is var at && at < 0 ? ~at : at;
        var options = new List<(long, Affine)>();
        for (int i = from; i < selection.Keys.Length && selection.Keys[i] <= trail.Max(index); i++)
            if (Equalities.Allows(index, selection.Keys[i])) options.Add((selection.Keys[i], Of(selection.Items[i])));
        return options;
    }

    /// <summary>After a satisfiable search: the value of each of the problem's variables.</summary>
    public long[] ReadSolution()
    {
        trail.Charge(2L * variables.Count);
        return [.. variables.Select(trail.Min)];
    }

    /// <summary>Has the search try these values of the problem's variables, and the bits, orders and paths that go with them.</summary>
    public void Aim(IEnumerable<(int Variable, long Value)> values)
    {
        foreach (var (variable, value) in values.Where(pair => !variables[pair.Variable].IsConstant))
        {
            int own = variables[variable].Variable;
            engine.Brancher.Aim(own, value);
            foreach (var (each, bit) in Equalities.Of(own))
                if (bit.Variable != 0) engine.Brancher.Aim(bit.Variable, (bit ^ each != value).IsUpper ? 0 : 1);
        }
        Resources.AimOrders();
        Diagrams.AimPaths();
        trail.Charge(6L * trail.VariableCount);
    }

    // What is fixed at the root counts as a constant.
    private Affine SideOf(Side side)
    {
        Affine own = side.IsNegated ? -variables[side.Variable] : variables[side.Variable];
        long least = trail.RootLower(own.Side);
        return least == -trail.RootLower(-own.Side) ? Affine.Constant(own.At(least)) : own;
    }

    private Atom[] Of(Atom[] atoms) => Array.ConvertAll(atoms, Of);

    private Affine[] Of(Affine[] items)
    {
        trail.Charge(3L * items.Length);
        return Array.ConvertAll(items, Of);
    }

    private bool TryLoadSimple(Statement statement)
    {
        switch (statement)
        {
            case Clause s: engine.AddClause(Of(s.Atoms)); break;
            case ConjunctionStatement s: Logic.AddGate(Of(s.Result), Of(s.Inputs), s.ImpliesInputs, s.FollowsFromInputs); break;
            case ParityStatement s: Logic.AddOdd(Of(s.Atoms)); break;
            case AtMostOneStatement s: Logic.AddChoice(Of(s.Atoms), s.IsExact); break;
            case MemberStatement s: Equalities.Adopt(Of(s.Holds), Of(s.Variable), s.Value); break;
            case LinearStatement s: AddSum(s); break;
            case MaximumStatement s: Sums.AddGreatest(Of(s.Result), Of(s.Items)); break;
            case ProductStatement s: Sums.AddProduct(Of(s.A), Of(s.B), Of(s.Result)); break;
            case DivisionStatement s: Sums.AddDivision(Of(s.Dividend), Of(s.Divisor), Of(s.Quotient), Of(s.Remainder)); break;
            default: return false;
        }
        return true;
    }

    private void LoadGlobal(Statement statement)
    {
        switch (statement)
        {
            case NotEqualStatement s: values.AddDifferent(Of(s.Guard), Of(s.X), Of(s.Y)); break;
            case ElementStatement s: values.AddSelection(Of(s.Result), Of(s.Index), OptionsOf(s)); break;
            case MatrixElementStatement s: values.AddEntry(Of(s.Result), Of(s.Row), Of(s.Column), s.Cells); break;
            case AllDifferentStatement s: values.AddDistinct(Of(s.Items), s.Except); break;
            case CardinalityStatement s: values.AddTally(Of(s.Items), s.Weights, s.Values, Of(s.Totals)); break;
            case CircuitStatement s: values.AddTour(Of(s.Next), s.NodesAreOptional); break;
            case MddStatement s: Diagrams.Add(s, Of(s.Items)); break;
            case CumulativeStatement s: Resources.Add([.. s.Tasks.Select(Of)], Of(s.Capacity)); break;
            case NoOverlapStatement s: Resources.Add([.. s.Boxes.Select(Of)]); break;
            default: throw new ArgumentException($"{statement} cannot be loaded.", nameof(statement));
        }
    }

    private Activity Of(Activity task) => new(Of(task.Start), Of(task.Duration), Of(task.Demand));

    private Rectangle Of(Rectangle box) => new(Of(box.X), Of(box.Y), Of(box.Width), Of(box.Height));

    private void AddSum(LinearStatement sum)
    {
        Atom guard = Of(sum.Guard);
        if (trail.IsFalse(guard)) return;
        var (terms, constant) = Of(sum.Terms);
        Sums.Add(guard, terms, sum.Low - constant, sum.High - constant);
    }
}
