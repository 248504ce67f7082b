using BeeSharp.Compiling;
using BeeSharp.Modeling;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>A compilation and the SAT solver that holds its clauses. Both stay open, and nothing leaves it unchecked.</summary>
internal sealed class Session : IDisposable
{
    private const int ConflictsPerCall = 10;

    private readonly SolveOptions options;
    private readonly IReadOnlyList<Constraint>? subset;
    private readonly ModelChecker checker;
    private readonly ISatSolver solver;
    private int constraintsSeen = -1, objectivesSeen;

    /// <param name="model">What to solve.</param>
    /// <param name="options">How.</param>
    /// <param name="subset">Only these constraints, if not null.</param>
    public Session(Model model, SolveOptions options, IReadOnlyList<Constraint>? subset = null)
    {
        (Model, this.options, this.subset) = (model, options, subset);
        checker = new(model, subset, options.Given);
        CompileOptions compile = options.Compile with { NativeXor = options.Backend.SupportsXor };
        Compilation = Compilation.For(model, subset ?? model.Constraints, compile, optimizes: true);
        solver = options.Backend.Create(new(options.Seed, options.Tuning, options.ProofPath));
    }

    public Model Model { get; }

    public Compilation Compilation { get; }

    public Store Store => Compilation.Store;

    public string SolverName => solver.Name;

    public bool IsFullyIncremental => solver.IsFullyIncremental;

    /// <summary>
    /// Stops compiling, by an <see cref="OperationCanceledException"/> that leaves the session unusable, and stops the search.
    /// </summary>
    public CancellationToken Cancellation { get => Store.Budget.Cancellation; set => Store.Budget.Cancellation = value; }

    /// <summary>The work of all searches so far, in conflicts. Unlike time, it is the same in every run.</summary>
    public long Effort { get; private set; }

    /// <summary>The last satisfying assignment, by DIMACS variable.</summary>
    public bool[] Assignment { get; private set; } = [];

    /// <summary>Lowers what the model has gained since the last call.</summary>
    public void CatchUp() => Compilation.Attempt(() =>
    {
        IReadOnlyList<Constraint> constraints = subset ?? Model.Constraints;
        for (; objectivesSeen < Model.Objectives.Count; objectivesSeen++) Compilation.Lowering.Count(Model.Objectives[objectivesSeen].Value);
        Compilation.Add([.. constraints.Skip(constraintsSeen)], constraintsSeen < 0 ? options.Given : []);
        constraintsSeen = constraints.Count;
        foreach (var (variable, _) in Model.Hints.Where(hint => !Compilation.Definitions.Defines(hint.Variable)))
            Compilation.Expose(variable);
    });

    /// <summary>A literal that implies the condition.</summary>
    public Literal Assumable(BoolExpr condition)
    {
        Literal literal = Literal.False;
        Compilation.Attempt(() =>
        {
            Compilation.Lowering.Count(condition);
            literal = Compilation.Lowering.LiteralOf(condition, Direction.Positive);
            Compilation.Lowering.Finish();
        });
        return literal;
    }

    /// <summary>Sends the solver what is new in the store, and has the literals numbered. False if the model is refuted.</summary>
    public bool Flush(params IReadOnlyList<Literal> literals) => Compilation.Attempt(() =>
    {
        Cnf cnf = Compilation.Flush(literals);
        Compilation.Clock.Start("loading");
        cnf.AddTo(solver, Cancellation);
        if (options.ProofPath is not null) FirstCnf ??= cnf;
    });

    /// <summary>The model's own clauses, kept only for a proof.</summary>
    public Cnf? FirstCnf { get; private set; }

    /// <summary>Compiles what is new, and searches under the assumptions for at most so many conflicts.</summary>
    public SatStatus Solve(IReadOnlyList<Literal> assumptions, long conflicts = -1) =>
        Flush(assumptions) ? Search(assumptions, conflicts) : SatStatus.Unsatisfiable;

    /// <summary>Searches without compiling. The assumptions have numbers or are constant.</summary>
    public SatStatus Search(IReadOnlyList<Literal> assumptions, long conflicts = -1)
    {
        Effort += ConflictsPerCall;
        if (Compilation.IsRefuted || assumptions.Any(Store.IsFalse)) return SatStatus.Unsatisfiable;
        long before = solver.Conflicts;
        Compilation.Clock.Start("solving");
        SatStatus status = solver.Solve(Numbers(assumptions), conflicts, Cancellation);
        Compilation.Clock.Stop();
        Effort += Math.Max(solver.Conflicts - before, status == SatStatus.Unknown ? conflicts : 0);
        if (status == SatStatus.Satisfiable) solver.ReadModel(Assignment = new bool[Compilation.Numbering.Count + 1]);
        return status;
    }

    /// <summary>After an unsatisfiable search: the positions of assumptions that suffice for that.</summary>
    public List<int> Core(IReadOnlyList<Literal> assumptions)
    {
        if (Compilation.IsRefuted) return [];
        IEnumerable<int> positions = Enumerable.Range(0, assumptions.Count);
        List<int> refuted = [.. positions.Where(i => Store.IsFalse(assumptions[i])).Take(1)];
        return refuted.Count > 0 ? refuted
            : [.. positions.Where(i => Compilation.Numbering.Of(assumptions[i]) is not 0 and var number && solver.Failed(number))];
    }

    /// <summary>After a satisfiable search: its solution, checked against the model and the conditions that were assumed.</summary>
    public Solution Solution(IEnumerable<BoolExpr>? assumed = null) => Checked(Compilation.Decode(Assignment), solver.Name, assumed);

    public Solution Checked(long[] values, string finder, IEnumerable<BoolExpr>? assumed = null)
    {
        Compilation.Clock.Start("checking");
        var solution = new Solution(Model, values);
        string? fault = checker.Fault(solution.Values) ?? assumed?.Where(condition => !solution[condition])
            .Select(condition => $"it breaks {condition}").FirstOrDefault();
        Compilation.Clock.Stop();
        return fault is null ? solution : throw new SolverException($"{finder} gave an answer that is no solution: {fault}");
    }

    /// <summary>The user's variables that are still open, without the objectives, each with its place in a solution's values.</summary>
    public List<(IntView View, int Index)> Decisions() =>
    [
        .. from variable in Model.Variables
           let index = variable.Declaration.Index
           where !Compilation.Views[index].IsFixed && !Model.Objectives.Any(objective => ReferenceEquals(objective.Value, variable))
           select (Compilation.Views[index], index),
    ];

    /// <summary>Adds a clause whose literals have numbers or are constant.</summary>
    public void AddClause(IReadOnlyList<Literal> clause)
    {
        if (!clause.Any(Store.IsTrue)) solver.AddClauses([.. Numbers(clause), 0]);
    }

    /// <summary>Has the search try these literals first.</summary>
    public void Prefer(IEnumerable<Literal> literals) => solver.SetPhases(Numbers(literals));

    /// <summary>Has the search start from an earlier assignment.</summary>
    public void Prefer(bool[] assignment) =>
        solver.SetPhases([.. Enumerable.Range(1, assignment.Length - 1).Select(v => assignment[v] ? v : -v)]);

    /// <summary>The bits that give the variables these values, as far as they have bits and can take the values.</summary>
    public IEnumerable<Literal> BitsFor(IEnumerable<(IVariable Variable, long Value)> values) =>
        values.Where(pair => !Compilation.Definitions.Defines(pair.Variable))
            .SelectMany(pair => Readout.Phases(Compilation.ViewOf(pair.Variable), pair.Value));

    public void Dispose() => solver.Dispose();

    private int[] Numbers(IEnumerable<Literal> literals) => [.. literals.Select(Compilation.Numbering.Of).Where(number => number != 0)];
}
