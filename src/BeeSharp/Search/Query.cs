using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>What one search asks of a model: any solution, the next one, or the best for one objective.</summary>
internal sealed class Query(Model model, SolveOptions options)
{
    public Model Model => model;

    public SolveOptions Options => options;

    /// <summary>The model's, or some of them.</summary>
    public IReadOnlyList<Constraint> Constraints { get; init; } = model.Constraints;

    /// <summary>All those of the call, the most important first.</summary>
    public IReadOnlyList<Objective> Objectives { get; init; } = [];

    /// <summary>Which of them to minimise.</summary>
    public int Level { get; init; }

    public Objective? Objective => Objectives.ElementAtOrDefault(Level);

    /// <summary>What must hold in this search only.</summary>
    public IReadOnlyList<BoolExpr> Conditions { get; init; } = [];

    /// <summary>Values to try first.</summary>
    public IReadOnlyList<(IVariable Variable, long Value)> Hints { get; init; } = model.Hints;

    /// <summary>The values of an earlier solution, of which as many as can be should stay.</summary>
    public IReadOnlyList<(IVariable Variable, long Value)> Earlier { get; init; } = [];

    /// <summary>Whether the sessions end with this search, so that they may keep what excludes worse solutions.</summary>
    public bool MayCommit { get; init; }

    /// <summary>Whether it is enough that one best solution survives, so that there may be <see cref="DominanceCuts"/>.</summary>
    public bool MayPrune => MayCommit && Conditions.Count == 0 && Options is { ProofPath: null, Compile.Simplify: true };

    /// <summary>When enumerating: the variables in which solutions must differ.</summary>
    public IReadOnlyList<IVariable> Projection { get; init; } = [];

    public bool IsEnumeration { get; init; }

    /// <summary>Set before any strategy is made.</summary>
    public FormulaEstimate Estimate { get; set; } = new(0, 0);

    /// <summary>False if the SAT solver, once started, runs to its end. Set before any strategy is made.</summary>
    public bool SatTakesTurns { get; set; } = true;

    /// <summary>Whether the estimate gives the SAT solver the lead over the other engines.</summary>
    public bool SatLeads => Options.UsesClauses && (!Options.UsesPropagation || Estimate.SuitsClauses(Options.Policy));
}
