using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// Divides the variables of a row into cells, in the order of their declaration. Neighbours that exclude each other or feed one gate share
/// a cell, and so does what is computed from one cell alone. Any division is right; a good one keeps the diagram narrow.
/// </summary>
internal sealed class CellFinder
{
    private const int Nowhere = -1;

    private readonly Problem problem;
    private readonly Budget budget;
    private readonly int[] definers, cellOf;

    // The place of each variable among those that are declared and not computed.
    private readonly int[] positions;

    public CellFinder(Problem problem, Budget budget)
    {
        (this.problem, this.budget) = (problem, budget);
        (definers, cellOf, positions) = (new int[problem.Domains.Length], new int[problem.Domains.Length], new int[problem.Domains.Length]);
        foreach (int[] each in new[] { definers, cellOf, positions }) Array.Fill(each, Nowhere);
        for (int index = 0; index < problem.Statements.Length; index++)
            if (ResultOf(problem.Statements[index]) is > 0 and var result && definers[result] == Nowhere) definers[result] = index;
        int position = 0;
        foreach (int variable in problem.Declared)
            if (definers[variable] == Nowhere) positions[variable] = position++;
    }

    /// <summary>How many declared variables lie from the first to the last of these, or of those that they are computed from.</summary>
    public int SpanOf(int[] variables)
    {
        const int MostSteps = 4;
        var (first, last) = (int.MaxValue, Nowhere);
        foreach (int variable in variables)
        {
            int source = variable;
            for (int step = 0; step < MostSteps && positions[source] == Nowhere && definers[source] != Nowhere; step++)
                source = problem.Structure.Scopes[definers[source]] is [.., var other, var one] ? (one == source ? other : one) : source;
            if (positions[source] != Nowhere) (first, last) = (Math.Min(first, positions[source]), Math.Max(last, positions[source]));
        }
        budget.Charge(6L * variables.Length);
        return last == Nowhere ? 0 : last - first + 1;
    }

    /// <summary>The variables of each cell, those that are computed last.</summary>
    public int[][] CellsOf(List<int> variables, List<int> statements)
    {
        foreach (int variable in variables) cellOf[variable] = Nowhere;
        int[] free = [.. variables.Where(variable => positions[variable] != Nowhere).OrderBy(variable => positions[variable])];
        for (int i = 0; i < free.Length; i++) cellOf[free[i]] = i;
        var firsts = new int[free.Length];
        Array.Fill(firsts, Nowhere);
        foreach (var (first, count, _) in statements.Select(RunOf).Where(run => run.Count > 1)
            .OrderByDescending(run => (run.IsGate, run.Count)))
            if (!firsts.AsSpan(first, count).ContainsAnyExcept(Nowhere)) firsts.AsSpan(first, count).Fill(first);

        List<(int After, List<int> Variables)> cells = [];
        for (int i = 0; i < free.Length; i++)
        {
            if (firsts[i] == Nowhere || firsts[i] == i) cells.Add((cells.Count, []));
            cells[cellOf[free[i]] = cells.Count - 1].Variables.Add(free[i]);
        }
        PlaceComputed(variables.FindAll(variable => cellOf[variable] == Nowhere), [.. statements], cells);
        return [.. cells.OrderBy(cell => cell.After).Select(cell => cell.Variables.ToArray())];
    }

    private static int ResultOf(Statement statement) => statement switch
    {
        IReified reified => reified.Result.Variable,
        AtMostOneStatement { Total: { } total } => total.Variable,
        IElement element => element.Result.Variable,
        IMaximum maximum => maximum.Result.Variable,
        _ => 0,
    };

    // While cells are sought, a free variable has its place in the row instead.
    private (int First, int Count, bool IsGate) RunOf(int index)
    {
        Statement statement = problem.Statements[index];
        if (statement is not (ConjunctionStatement or AtMostOneStatement or Clause { Atoms: [{ IsUpper: true }, { IsUpper: true }] }))
            return default;
        var (first, last, count) = (int.MaxValue, 0, 0);
        budget.Charge(2L * problem.Structure.Scopes[index].Length);
        foreach (int variable in problem.Structure.Scopes[index])
        {
            if (definers[variable] == index) continue;
            if (positions[variable] == Nowhere) return default;
            (first, last, count) = (Math.Min(first, cellOf[variable]), Math.Max(last, cellOf[variable]), count + 1);
        }
        return last - first + 1 == count ? (first, count, ResultOf(statement) != 0) : default;
    }

    // Each round places what the last has made ready. What is never ready goes after its neighbours.
    private void PlaceComputed(List<int> waiting, HashSet<int> own, List<(int After, List<int> Variables)> cells)
    {
        const int MostRounds = 6;
        int[][] scopes = problem.Structure.Scopes;
        bool Place(int variable, bool isForced)
        {
            bool isOne = own.Contains(definers[variable]);
            int[] inputs = isOne ? scopes[definers[variable]]
                : problem.Structure.Uses[variable].Where(own.Contains).Select(index => scopes[index]).MinBy(scope => scope.Length) ?? [];
            int latest = Nowhere;
            foreach (int input in budget.Each(inputs))
            {
                if (input == variable || (cellOf[input] == Nowhere && isForced)) continue;
                if (cellOf[input] == Nowhere) return false;
                isOne &= latest == Nowhere || latest == cellOf[input];
                if (latest == Nowhere || cells[cellOf[input]].After > cells[latest].After) latest = cellOf[input];
            }
            if (!isOne || latest == Nowhere) cells.Add((latest == Nowhere ? 0 : cells[latest].After, []));
            cells[cellOf[variable] = isOne && latest != Nowhere ? latest : cells.Count - 1].Variables.Add(variable);
            return true;
        }
        for (int round = 0; round <= MostRounds && waiting.Count > 0; round++)
            waiting.RemoveAll(variable => Place(variable, round == MostRounds));
    }
}
