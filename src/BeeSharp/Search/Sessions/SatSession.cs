using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Formats.Maps;
using BeeSharp.Kinds;

namespace BeeSharp.Search;

/// <summary>A session whose constraints are all clauses, in a SAT solver.</summary>
internal sealed class SatSession(OpenModel source, ISatSolver solver) : Session(source)
{
    private const int VariablesPerUnit = 10, MostSmallLiterals = 100_000;

    private IntView[] projection = [];
    private long searchWork;
    private int cutsSeen;
    private bool isEmpty = true;

    // The solver's last assignment, by DIMACS variable, and those of the last two candidates.
    private bool[] assignment = [];
    private (long[] Values, bool[] Assignment) latest = ([], []), preferred = ([], []);

    // Implies that the cost beats the best solution. Without it, the session could not look for other solutions later.
    private Literal improves = Literal.True;

    public override string Name => solver.Name;

    public override bool IsFullyIncremental => solver.IsFullyIncremental;

    // A solver tells only its conflicts. Their time was fitted to the size of the formula on a hundred models, within a factor of two.
    public override long WorkPerConflict
    {
        get
        {
            var (variables, clauses) = solver.Remaining ?? (Compilation.Numbering.Count, Compilation.ClauseCount);
            return 7 + (long)(0.6 * Math.Sqrt(variables)) + clauses / 1800;
        }
    }

    /// <summary>The model's own clauses, kept only for a proof.</summary>
    public Cnf? FirstCnf { get; private set; }

    /// <summary>All the clauses that were compiled, in DIMACS numbers and each ending in 0, for as long as they are few.</summary>
    public List<int>? SmallFormula { get; private set; } = [];

    /// <summary>What a search for better solutions assumes.</summary>
    public List<Literal> Improving => [.. Question.Assumptions, improves];

    protected override long SearchWork => searchWork;

    public override bool Flush(params IReadOnlyList<Literal> literals) => Compilation.Attempt(() =>
    {
        Cnf cnf = Compilation.Flush(literals);
        Compilation.Clock.Start("loading");
        if (cnf.Lazy.Count > 0 && isEmpty && Source.Options.NamedBackend is null) UseManagedSolver();
        cnf.AddTo(solver, Store.Budget);
        isEmpty = false;
        if (Source.Options.ProofPath is not null) FirstCnf ??= cnf;
        if (cnf.Xors.Count + cnf.Lazy.Count > 0 || SmallFormula?.Count > MostSmallLiterals - cnf.Literals.Length) SmallFormula = null;
        SmallFormula?.AddRange(cnf.Literals);
    });

    /// <summary>Counts work that was done on its clauses outside its solver.</summary>
    public void Charge(long work) => searchWork += work;

    public override SatStatus Search(IReadOnlyList<Literal> assumptions, long work)
    {
        long perConflict = WorkPerConflict;
        searchWork += perConflict + (Compilation.Numbering.Count + assumptions.Count) / VariablesPerUnit;
        if (Compilation.IsRefuted || assumptions.Any(Store.IsFalse)) return SatStatus.Unsatisfiable;
        long before = solver.Conflicts, conflicts = Math.Max(work / perConflict, 1);
        Compilation.Clock.Start("solving");
        SatStatus status = solver.Solve(Numbers(assumptions), IsFullyIncremental ? conflicts : -1, Cancellation);
        Compilation.Clock.Stop();
        bool isCutShort = status == SatStatus.Unknown && !Cancellation.IsCancellationRequested;
        if (Source.Options.ConflictCount is { } count) Interlocked.Add(ref count.Value, solver.Conflicts - before);
        searchWork += perConflict * Math.Max(solver.Conflicts - before, isCutShort ? conflicts : 0);
        if (status != SatStatus.Satisfiable) return status;

        assignment = new bool[Compilation.Numbering.Count + 1];
        solver.ReadModel(assignment);
        searchWork += assignment.Length / 8;
        return status;
    }

    public override List<int> Core(IReadOnlyList<Literal> assumptions)
    {
        if (Compilation.IsRefuted) return [];
        IEnumerable<int> positions = Enumerable.Range(0, assumptions.Count);
        List<int> refuted = [.. positions.Where(i => Store.IsFalse(assumptions[i])).Take(1)];
        return refuted.Count > 0 ? refuted
            : [.. positions.Where(i => Compilation.Numbering.Of(assumptions[i]) is not 0 and var number && solver.Failed(number))];
    }

    public override Candidate Candidate()
    {
        if (latest.Values == Question?.Exchange.Best?.Values) preferred = latest;
        latest = (Compilation.Decode(assignment), assignment);
        searchWork += assignment.Length / 4;
        return new(latest.Values, Name);
    }

    /// <summary>
    /// Has the solver exclude all costs above the ceiling under <see cref="Improving"/>, and returns the literal that asks for the target.
    /// </summary>
    public Literal Ask(long target, long ceiling)
    {
        Literal reaches = Literal.False;
        Compilation.Attempt(() =>
        {
            CostFunction cost = Question.Cost!;
            Store.Post(Conjunction.Clause(!improves, cost.AtMost(ceiling, improves, ceiling)));
            reaches = target == ceiling ? Literal.True : cost.AtMost(target, improves, ceiling);
        });
        Flush([.. Improving, reaches]);
        return reaches;
    }

    /// <summary>Takes in the search's new dominance cuts.</summary>
    public void AddCuts() => Require([.. Exchange.Cuts.Since(ref cutsSeen).Select(cut => cut.Condition).OfType<BoolExpr>()]);

    public override void PreferNothing() => solver.SetPhases([]);

    /// <summary>
    /// Has the search try the bits that give the variables these values, as far as they have bits and can take the values.
    /// </summary>
    public void Prefer(IEnumerable<(IVariable Variable, long Value)> values) => solver.SetPhases(Numbers(values
        .Where(pair => !Compilation.Definitions.Defines(pair.Variable))
        .SelectMany(pair => Readout.Phases(Compilation.ViewOf(pair.Variable), pair.Value))));

    /// <summary>Has the search start from a solution: from all of its bits if it was found here, and else from its variables.</summary>
    public void Prefer(Candidate solution)
    {
        if (Compilation.IsRefuted) return;
        if (latest.Values == solution.Values) preferred = latest;
        bool[] bits = preferred.Assignment;
        if (preferred.Values == solution.Values) solver.SetPhases([.. Enumerable.Range(1, bits.Length - 1).Select(v => bits[v] ? v : -v)]);
        else Prefer(Compilation.Model.AllVariables.Zip(solution.Values));
        searchWork += Compilation.Numbering.Count / 20;
    }

    public override void Dispose() => solver.Dispose();

    protected override void Begin(IntView[] projection)
    {
        this.projection = projection;
        if (Compilation.Numbering.Of(improves) is not 0 and var old) solver.AddClauses([-old, 0]);
        improves = Question.Cost is null || Query.MayCommit ? Literal.True : Store.NewLiteral();
        Flush(Question.Assumptions);
    }

    protected override void Exclude(long[] values) => solver.AddClauses(Readout.Blocking(Compilation.Numbering, Store, projection, values));

    // It asks for lazy clauses as it searches. The others can do so only once they have a model.
    private void UseManagedSolver()
    {
        solver.Dispose();
        solver = new ManagedSolver(Source.Options.Seed);
    }

    private int[] Numbers(IEnumerable<Literal> literals) => [.. literals.Select(Compilation.Numbering.Of).Where(number => number != 0)];
}
