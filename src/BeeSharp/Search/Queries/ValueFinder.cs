using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Search;

/// <summary>
/// Asks for a solution that gives a variable a value not yet seen, until there is none. Each solution counts for all variables, so the
/// others are hinted toward unseen values too.
/// </summary>
internal sealed class ValueFinder
{
    /// <summary>Each value that is possible takes a solution to show it.</summary>
    public const int MostValues = 100_000;

    private readonly Dictionary<IVariable, Domain> unseen = [];

    public ValueFinder(IEnumerable<IVariable> variables)
    {
        foreach (IVariable variable in variables)
        {
            unseen[variable] = variable.Domain.Count <= MostValues ? variable.Domain : throw new LimitException(
                $"'{variable.Name}' has more than the limit of {MostValues} values to try; minimise and maximise it instead");
        }
    }

    public delegate SolveResult Question(IReadOnlyList<BoolExpr> further, IReadOnlyList<(IVariable, long)> hints);

    public PossibleValues Run(Question solve)
    {
        SolveResult first = solve([], []);
        if (first.Solution is null) return new(this, first.Status == SolveStatus.Unsatisfiable, first.FailedAssumptions);
        Note(first.Solution);

        IVariable[] variables = [.. unseen.Keys];
        foreach (var (position, variable) in variables.Index())
        {
            while (!unseen[variable].IsEmpty)
            {
                IntExpr value = variable.AsInt();
                IEnumerable<IVariable> open = variables[position..].Where(other => !unseen[other].IsEmpty);
                SolveResult result = solve([value.In(unseen[variable])], [.. open.Select(other => (other, unseen[other].Min))]);
                if (result.Status == SolveStatus.Unsatisfiable) break;
                if (result.Solution is null) return new(this, isComplete: false, []);
                Note(result.Solution);
            }
        }
        return new(this, isComplete: true, []);
    }

    public Dictionary<IVariable, Domain> Found() =>
        unseen.ToDictionary(pair => pair.Key, pair => pair.Key.Domain.Intersect(pair.Value.Complement()));

    private void Note(Solution solution)
    {
        foreach (var (variable, values) in unseen.Where(pair => pair.Value.Contains(solution.ValueOf(pair.Key))).ToList())
            unseen[variable] = values.Intersect(Domain.Of(solution.ValueOf(variable)).Complement());
    }
}
