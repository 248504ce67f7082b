using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>A statement that the linear relaxation knows.</summary>
internal interface ILinearized
{
    /// <summary>Adds rows that it implies. Leaving one out only weakens the relaxation, so what is weak in it is left out.</summary>
    void AddRows(Linearization lp);
}

/// <summary>Collects the rows of all statements, and ties the values of each variable to its equality atoms.</summary>
internal sealed class Linearization(Loader loader, RowSet rows, IEnumerable<int> costVariables)
{
    // Past this many rows, clauses wait until they are violated.
    private const int MaxEagerClauses = 1500;

    private readonly Trail trail = loader.Trail;
    private readonly EqualityAtoms bits = loader.Equalities;
    private readonly HashSet<int> costly = [.. costVariables];
    private readonly List<Action> deferred = [];
    private bool isDecomposing;

    public Loader Loader => loader;

    public RowSet Rows => rows;

    public Trail Trail => trail;

    /// <summary>The problem is loaded, and the engine is settled.</summary>
    public void Add(Problem problem)
    {
        // With the few atoms that it lacks, a variable has exactly one value in the relaxation too.
        foreach (int variable in bits.Variables.Where(x => 2L * bits.Of(x).Count >= trail.Size(x)).ToList())
            foreach (long value in trail.Values(variable).ToList()) bits.Is(Affine.Of(variable), value);
        foreach (Statement statement in problem.Statements)
        {
            trail.Charge(15);
            isDecomposing = statement is not ILinearized;
            foreach (ILinearized part in statement.As<ILinearized>()) part.AddRows(this);
        }
        SwitchedCapacities.AddRows(problem, this);
        rows.AddAcyclicGraph(problem.Structure.AcyclicGraph);
        deferred.ForEach(step => step());
        foreach (int variable in bits.Variables.Where(UsesBits).ToList()) AddValues(variable, IsUsed(variable));
    }

    /// <summary>Has a step wait until the other statements have their rows.</summary>
    public void Defer(Action step) => deferred.Add(step);

    /// <summary>1 if x has the value, else 0.</summary>
    public Affine Is(Affine x, long value) => rows.Indicator(bits.Is(x, value));

    public bool HasAllBits(Affine x) => trail.Size(x.Variable) <= 2 || bits.HasAll(x.Variable);

    /// <summary>Whether the rows so far, or the cost, use an equality atom of the variable.</summary>
    public bool UsesBits(int variable) => bits.Of(variable).Values.Any(bit => bit.Variable != variable && IsUsed(bit.Variable));

    /// <summary>The order of two such variables, with a constant as large as the horizon, tells a relaxation nothing.</summary>
    public bool NeitherIsBoolean(int variable, int other) => trail.Size(variable) > 2 && trail.Size(other) > 2;

    /// <summary>The atoms are the engine's. Short clauses and those of decompositions are many and seldom bind, so they are lazy.</summary>
    public void AddClause(Atom[] atoms, bool isLazy = false)
    {
        isLazy |= isDecomposing || atoms.Length <= 2 || rows.EagerCount > MaxEagerClauses;
        if (Array.Exists(atoms, trail.IsTrue)) return;
        atoms = Array.FindAll(atoms, atom => !trail.IsFalse(atom));
        int lacking = atoms.Count(LacksBits);
        if (lacking == 0) rows.Add([.. atoms.Select(atom => (1L, rows.Indicator(atom)))], 1, null, isLazy);
        else if (lacking == 1 && atoms is [var a, var b]) AddImplication(LacksBits(a) ? (!b, a) : (!a, b));
    }

    private bool IsUsed(int variable) => rows.Mentions(variable) || costly.Contains(variable);

    private bool LacksBits(Atom atom) => !HasAllBits(Affine.Of(atom.Variable));

    private void AddImplication((Atom If, Atom Then) clause) =>
        rows.AddGuarded(rows.Indicator(clause.If), [(-1, Affine.Of(clause.Then.Side))], -clause.Then.Value, isLazy: true);

    private void AddValues(int variable, bool isUsed)
    {
        Affine x = Affine.Of(variable);
        bool isWhole = HasAllBits(x);
        (long Value, Affine Holds)[] named = [.. bits.Of(variable).Select(bit => (bit.Key, rows.Indicator(bit.Value)))];
        if (trail.Size(variable) <= 2) named = [.. trail.Values(variable).ToList().Select(value => (value, Is(x, value)))];
        if (named.Length > 1) rows.Add([.. named.Select(bit => (1L, bit.Holds))], isWhole ? 1 : null, 1);
        if (!isUsed) return;
        if (isWhole)
        {
            rows.Add([(-1, x), .. named], 0, 0);
            return;
        }

        // It has one of the named values, or else lies anywhere within its bounds.
        var (min, max) = (trail.Min(x), trail.Max(x));
        rows.Add([(-1, x), .. named.Select(bit => (bit.Value - min, bit.Holds))], null, -min, isLazy: true);
        rows.Add([(-1, x), .. named.Select(bit => (bit.Value - max, bit.Holds))], -max, null, isLazy: true);
    }
}
