using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>What a problem's variables are for, and which are near each other. All of it is read from what the statements mean.</summary>
internal sealed class Structure
{
    private const int FewChoices = 8;

    private readonly PackedRows<int> statementsOf;

    public Structure(Problem problem)
    {
        Problem = problem;
        Scopes = [.. problem.Statements.Select(statement => Scope.Of(statement).Where(variable => variable != 0).Distinct().ToArray())];
        var scopes = new PackedRows<int>();
        foreach (int[] scope in Scopes)
        {
            foreach (int variable in scope) scopes.Add(variable);
            scopes.EndRow();
        }
        statementsOf = scopes.Transposed(problem.Domains.Length);

        Resources = [.. problem.Statements.OfType<CumulativeStatement>()];
        Orders = [.. problem.Statements.OfType<LinearStatement>().Where(IsOrder)];
        IEnumerable<int> starts = Resources.SelectMany(resource => resource.Tasks, (_, task) => task.Start.Variable);
        IEnumerable<int> ordered = Orders.SelectMany(order => order.Terms, (_, term) => term.Variable);
        Times = [.. (Resources.Length > 0 ? starts : ordered).Where(variable => variable != 0).Distinct()];

        HashSet<int> results = [.. problem.Statements.SelectMany(Scope.Results)];
        HashSet<int> byValue = [.. problem.Statements.SelectMany(Scope.ByValue)];
        if (problem.Cost is { Terms: [var only] }) results.Add(only.Variable);
        bool IsDecision(int variable) => !results.Contains(variable) || byValue.Contains(variable);
        int[] printed = Array.FindAll(problem.Printed, IsDecision);
        Decisions = printed.Length >= FewChoices ? printed : Array.FindAll(problem.Declared, IsDecision);
        Choices = Array.FindAll(Decisions, variable => problem.Domains[variable].Count == 2 || byValue.Contains(variable));
    }

    public Problem Problem { get; }

    /// <summary>The variables of each statement.</summary>
    public int[][] Scopes { get; }

    /// <summary>The variables that determine a solution: those that the user sees, unless statements compute them from others.</summary>
    public int[] Decisions { get; }

    /// <summary>Those among them that choose between things, and measure no amount.</summary>
    public int[] Choices { get; }

    /// <summary>The starts of tasks, or failing those the variables of <see cref="Orders"/>.</summary>
    public int[] Times { get; }

    public CumulativeStatement[] Resources { get; }

    /// <summary>The conditional differences between two amounts.</summary>
    public LinearStatement[] Orders { get; }

    public ArraySegment<int> StatementsOf(int variable) => statementsOf[variable];

    private bool IsOrder(LinearStatement sum) =>
        sum is { Guard.Variable: not 0, Terms: [var a, var b] } && sum.Low != sum.High && a.SignedFactor == -b.SignedFactor
        && Problem.Domains[a.Variable].Count > 2 && Problem.Domains[b.Variable].Count > 2;
}
