using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.Maps;

/// <summary>Whether values for some of a model's variables extend to a solution, and if not, what is to blame.</summary>
internal sealed record SolutionCheck
{
    /// <summary>A solution with these values, if there is one.</summary>
    public Solution? Solution { get; private init; }

    public IReadOnlyList<(IVariable Variable, long Value)> OutOfDomain { get; private init; } = [];

    /// <summary>The constraints that the values break by themselves, or failing that, those of <see cref="IsJoint"/>.</summary>
    public IReadOnlyList<Constraint> Broken { get; private init; } = [];

    /// <summary>Whether the broken constraints fail only together: no values of the other variables satisfy them all.</summary>
    public bool IsJoint { get; private init; }

    /// <summary>What shows without a search. There is a solution only if every variable is given.</summary>
    public static SolutionCheck Evident(Model model, IReadOnlyList<(IVariable Variable, long Value)> given)
    {
        long[] values = new long[model.AllVariables.Count];
        bool[] isGiven = new bool[values.Length];
        foreach (var (variable, value) in given) (values[variable.Declaration.Index], isGiven[variable.Declaration.Index]) = (value, true);

        var isOpen = new OpenExpressions(isGiven);
        var check = new SolutionCheck
        {
            OutOfDomain = [.. given.Where(pair => !Written(model, pair.Variable).Domain.Contains(pair.Value))],
            Broken = [.. new ModelChecker(model).Broken(values).Where(constraint => !isOpen[constraint.Condition])],
        };
        return check is { OutOfDomain: [], Broken: [] } && !isGiven.Contains(false) ? new() { Solution = new(model, values) } : check;
    }

    /// <summary>Searches for values of the other variables if need be.</summary>
    public static SolutionCheck Of(Model model, IReadOnlyList<(IVariable Variable, long Value)> given, CancellationToken cancellation,
        CompileOptions? compile = null)
    {
        if (Evident(model, given) is not { Solution: null, OutOfDomain: [], Broken: [] } and var evident) return evident;

        BoolExpr[] values = [.. given.Select(pair => Conditions.Within(pair.Variable, pair.Value, pair.Value))];
        var options = new SolveOptions { Given = values, Compile = compile ?? new() };
        if (model.Solutions(options, cancellation).FirstOrDefault() is { } solution) return new() { Solution = solution };

        // The values may have been found within other bounds, so they get a box of their own.
        if (model.Written != model && SolveWritten(model, given, cancellation) is { } outside) return new() { Solution = outside };
        Explanation explanation = model.Explain(options, cancellation);
        cancellation.ThrowIfCancellationRequested();
        return explanation.Status == SolveStatus.Unsatisfiable
            ? new() { Broken = explanation.Constraints, IsJoint = true }
            : throw new SolverException("the SAT solver gave no answer on the hidden variables");
    }

    private static IVariable Written(Model model, IVariable variable) => model.Written.AllVariables[variable.Declaration.Index];

    private static Solution? SolveWritten(Model model, IEnumerable<(IVariable Variable, long Value)> given, CancellationToken cancellation)
    {
        IEnumerable<Constraint> fixings = given.Select(pair =>
            new Constraint(model.Written, Conditions.Within(Written(model, pair.Variable), pair.Value, pair.Value), null, default));
        Model box = BoundedModel.Around(model.Written, [.. model.Written.Constraints, .. fixings], Invention.UsualReach, cancellation);
        if (box.Solutions(over: [], null, cancellation).FirstOrDefault() is { } solution) return new(model, solution.Values);
        cancellation.ThrowIfCancellationRequested();
        return BoundedModel.HoldsOne(box, box.Invented, null, cancellation)
            ? null
            : throw new LimitException("cannot tell whether this is a solution: the hidden variables have no values within the bounds "
                + "that had to be invented for them");
    }

    /// <summary>Tells which expressions mention a variable that has no value, without recursion and visiting each once.</summary>
    private sealed class OpenExpressions(bool[] isGiven)
    {
        private readonly Dictionary<Expr, bool> known = new(ReferenceEqualityComparer.Instance);
        private readonly Stack<Expr> pending = [];

        public bool this[Expr root]
        {
            get
            {
                pending.Push(root);
                while (pending.TryPeek(out Expr? expr))
                {
                    int waiting = pending.Count;
                    foreach (Expr operand in expr.Operands)
                        if (!known.ContainsKey(operand)) pending.Push(operand);
                    if (pending.Count > waiting) continue;
                    known[pending.Pop()] = expr is IVariable variable
                        ? !isGiven[variable.Declaration.Index]
                        : expr.Operands.Any(operand => known[operand]);
                }
                return known[root];
            }
        }
    }
}
