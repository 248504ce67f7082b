using BeeSharp.Modeling;

namespace BeeSharp.Problems;

/// <summary>Says in a model's own variables what is said in those of its problem, as far as they are the same but for a shift.</summary>
internal sealed class ModelTerms
{
    // So that no shift or difference leaves the range of integers.
    private const long MaxMagnitude = 1L << 59;

    private readonly (IVariable? Variable, Affine View)[] sources;

    public ModelTerms(Model model, Problem problem)
    {
        sources = new (IVariable?, Affine)[problem.Domains.Length];
        static bool IsModest(Domain domain) => Math.Max(-domain.Min, domain.Max) <= MaxMagnitude;
        foreach (var (variable, view) in model.AllVariables.Zip(problem.ModelVariables))
        {
            if (view.IsConstant || view.Scale != 1 || Has(view.Variable)) continue;
            if (IsModest(variable.Domain) && IsModest(problem.Domains[view.Variable])) sources[view.Variable] = (variable, view);
        }
    }

    public IVariable? SourceOf(int variable) => sources[variable].Variable;

    public bool Has(int variable) => sources[variable].Variable is not null;

    /// <summary>The side that rises with the model's variable.</summary>
    public Side RisingSide(int variable) => sources[variable].View.Side;

    public IntExpr Of(Side side)
    {
        var (variable, view) = sources[side.Variable];
        IntExpr value = variable!.AsInt();
        return side == view.Side ? value - view.Offset : view.Offset - value;
    }

    /// <summary>Null if the model lacks its variable.</summary>
    public BoolExpr? Of(Atom atom) => Has(atom.Variable) ? Of(atom.Side) >= atom.Value : null;
}
