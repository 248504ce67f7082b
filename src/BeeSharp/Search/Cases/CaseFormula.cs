using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Search;

/// <summary>
/// Cases as cubes of the model's formula: finding them by lookahead, and telling whether one solver should take them all.
/// </summary>
/// <param name="model">What is split.</param>
/// <param name="options">How it is compiled.</param>
/// <param name="cancellation">Throws.</param>
internal sealed class CaseFormula(Model model, CompileOptions options, CancellationToken cancellation)
{
    // Each node of the lookahead passes over the whole formula.
    private const double MostClauses = 1_000_000;

    // Compiling a case afresh pays if that leaves less than this part of the variables that propagation leaves.
    private const double WorthwhileRest = 0.75;

    /// <summary>Conditions that hold in every case, and are not part of any.</summary>
    public IReadOnlyList<BoolExpr> Given { get; init; } = [];

    /// <summary>Whether there is no objective, and the formula is of a modest size and says the model well.</summary>
    public bool SuitsClauses(bool ignoresObjective = false)
    {
        if (model.Objectives.Count > 0 && !ignoresObjective) return false;
        var draft = new OpenModel(model, new() { Compile = options });
        draft.Compilation.Store.Budget.Cancellation = cancellation;
        draft.CatchUp();
        return FormulaEstimate.Of(draft) is { Clauses: <= MostClauses } estimate && estimate.SuitsClauses(new());
    }

    /// <summary>At most so many cases; null if a printed variable has no bits that stand for ranges.</summary>
    public List<Case>? Into(int count)
    {
        CompiledModel compiled = Compile([]);
        if (compiled.IsRefuted) return [];
        var meanings = new Dictionary<int, Restriction>();
        foreach (var (index, variable) in model.Variables.Index())
        {
            if (compiled.RangeBitsOf(variable) is not { } bits) return null;
            foreach (var (literal, min, max) in bits)
                if (meanings.TryAdd(literal, new(index, min, max))) meanings[-literal] = meanings[literal] with { IsOutside = true };
        }
        return new Cuber(compiled.Cnf, [.. meanings.Keys.Where(literal => literal > 0)]).Split(count, cancellation)
            .ConvertAll(cube => new Case([.. cube.Select(literal => meanings[literal])]));
    }

    /// <summary>The formula, and for each case the DIMACS literals that say it. A case that is refuted at once has no cube.</summary>
    public (CompiledModel Formula, List<int[]> Cubes) Cubes(IReadOnlyList<Case> cases)
    {
        Restriction[] all = [.. cases.SelectMany(each => each.Restrictions).Distinct()];
        CompiledModel compiled = Compile(all.Select(restriction => restriction.ConditionIn(model)));
        if (compiled.IsRefuted) return (compiled, []);
        Dictionary<Restriction, Literal> literals = all.Zip(compiled.Named).ToDictionary();
        return (compiled,
        [
            .. from each in cases
               let cube = each.Restrictions.Select(restriction => literals[restriction])
               where !cube.Contains(Literal.False)
               select cube.Where(literal => !literal.IsConstant).Select(literal => literal.Dimacs).ToArray(),
        ]);
    }

    /// <summary>Whether simplification makes more of this case than unit propagation in the whole formula does.</summary>
    public bool GainsFromCompiling(Case sample)
    {
        var (whole, cubes) = Cubes([sample]);
        var residue = Residue.Of(whole.Cnf.VariableCount, whole.Cnf.Literals);
        if (cubes is not [var cube] || !residue.AssumeAll(cube.Select(literal => Literal.OfDimacs(literal).Code))) return false;
        var alone = new CompiledModel(model, options, [.. Given, .. sample.ConditionsIn(model)], [], cancellation);
        return alone.Cnf.VariableCount < WorthwhileRest * Enumerable.Range(1, whole.Cnf.VariableCount).Count(residue.Mentions);
    }

    private CompiledModel Compile(IEnumerable<BoolExpr> named) => new(model, options, Given, named, cancellation);
}
