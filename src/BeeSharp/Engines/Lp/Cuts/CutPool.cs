namespace BeeSharp.Engines.Lp;

/// <summary>
/// Tightens a program in rounds. It enters the candidates that cut deepest and are not nearly parallel to one already chosen,
/// and removes those that stay slack. The model's rows, lazy or not, also feed the separators of covers, cliques and flows.
/// </summary>
internal sealed class CutPool
{
    private const int MostCutsPerRound = 60;
    private const int MostCuts = 1000;
    private const int MostLazyRowsPerRound = 500;
    private const int MostSlackRounds = 3;
    private const double LeastEfficacy = 1e-4, LeastLazyEfficacy = 1e-6;
    private const double MostParallel = 0.9;

    private readonly LinearProgram program;
    private readonly CoverSeparator covers = new();
    private readonly CliqueSeparator cliques;
    private readonly FlowSeparator flows;
    private readonly List<ISeparator> structural = [];
    private readonly ISeparator[] general;
    private readonly List<LpRow> lazy = [];
    private readonly HashSet<LpRow> studied = [];
    private readonly double[] point;
    private readonly double[] direction;

    public CutPool(LinearProgram program)
    {
        this.program = program;
        point = new double[program.ColumnCount];
        direction = new double[program.ColumnCount];
        cliques = new(program.ColumnCount);
        IntegerRounding rounding = new(program);
        flows = new(program.Root, rounding);
        general = [cliques, covers, flows, new RoundingSeparator(rounding), new GomorySeparator(rounding)];
    }

    /// <summary>Whether the last round entered rows of the model.</summary>
    public bool HadLazyRows { get; private set; }

    /// <summary>Holds a row of the model back until it is violated.</summary>
    public void AddLazyRow(ReadOnlySpan<int> columns, ReadOnlySpan<long> coefficients, long? low, long? high)
    {
        lazy.Add(LpRow.Of(columns, coefficients, low, high));
        Study(lazy[^1]);
    }

    /// <summary>For the cuts of one constraint, such as a tour. They are sought at every node, and before the general ones.</summary>
    public void Add(ISeparator separator) => structural.Add(separator);

    /// <summary>
    /// Does a round after a solve, and returns how many rows it entered. Lazy rows and the constraints' own cuts come first:
    /// the general cuts are tried only when those have nothing, and only at the root.
    /// </summary>
    public int Separate(bool isAtRoot = true)
    {
        for (int column = 0; column < point.Length; column++)
            point[column] = program.Value(column);
        program.Charge(2L * point.Length);
        List<LpRow> violated = TakeViolatedLazyRows();
        List<LpRow> cuts = Choose(structural);
        if (isAtRoot && violated.Count + cuts.Count == 0)
        {
            foreach (ActiveRow row in program.Rows)
                if (row.Kind == RowKind.Permanent) Study(row.Row);
            cuts = Choose(general);
        }

        // Removing rows costs a factorisation, so it waits until entering some does too.
        RetireSlackRows(isAtRoot, mayRemove: violated.Count + cuts.Count > 0);
        foreach (LpRow row in violated)
            program.AddRow(row, RowKind.Lazy);
        foreach (LpRow row in cuts)
            program.AddRow(row, isAtRoot ? RowKind.Cut : RowKind.NodeCut);
        HadLazyRows = violated.Count > 0;
        return violated.Count + cuts.Count;
    }

    /// <summary>Has the covers see the root bounds as they are now.</summary>
    public void Restudy()
    {
        covers.Clear();
        foreach (LpRow row in studied)
        {
            foreach (Knapsack knapsack in Knapsack.Of(row, program.Root)) covers.Add(knapsack);
            program.Charge(40L * row.Length);
        }
    }

    private void Study(LpRow row)
    {
        if (!studied.Add(row)) return;
        flows.Add(row);
        foreach (Knapsack knapsack in Knapsack.Of(row, program.Root))
        {
            covers.Add(knapsack);
            cliques.Add(knapsack);
        }
    }

    private List<LpRow> TakeViolatedLazyRows()
    {
        List<LpRow> violated = [.. Deepest(lazy, LeastLazyEfficacy).Take(MostLazyRowsPerRound)];

        // Beside huge coefficients a tiny violation matters. It would move on to the next tight row, so those enter together.
        if (violated.Count == 0 && program.IsFine && Deepest(lazy, LinearProgram.FinestFeasibility).Any())
            violated = [.. Deepest(lazy, -LeastLazyEfficacy).Take(MostLazyRowsPerRound)];
        if (violated.Count > 0) lazy.RemoveAll(violated.ToHashSet().Contains);
        return violated;
    }

    private IEnumerable<LpRow> Deepest(List<LpRow> rows, double leastEfficacy)
    {
        List<(LpRow Row, double Efficacy)> violated = [];
        foreach (LpRow row in rows)
        {
            double efficacy = row.Violation(point) / Math.Max(1, row.Norm);
            if (efficacy > leastEfficacy) violated.Add((row, efficacy));
            program.Charge(10 + 2L * row.Length);
        }
        return violated.OrderByDescending(pair => pair.Efficacy).Select(pair => pair.Row);
    }

    private List<LpRow> Choose(IEnumerable<ISeparator> separators)
    {
        int room = MostCuts;
        foreach (ActiveRow row in program.Rows)
            if (row is { Kind: RowKind.Cut or RowKind.NodeCut, Age: 0 }) room--;
        List<LpRow> chosen = [];
        if (room <= 0) return chosen;

        List<LpRow> candidates = [];
        foreach (ISeparator separator in separators)
            separator.Separate(program, point, candidates);
        foreach (LpRow candidate in Deepest(candidates, LeastEfficacy))
        {
            if (!IsParallel(candidate, chosen)) chosen.Add(candidate);
            if (chosen.Count == Math.Min(room, MostCutsPerRound)) break;
        }
        return chosen;
    }

    private bool IsParallel(LpRow candidate, List<LpRow> chosen)
    {
        for (int k = 0; k < candidate.Length; k++)
            direction[candidate.Columns[k]] = candidate.Coefficients[k] / candidate.Norm;
        bool parallel = chosen.Exists(other => other.Activity(direction) > MostParallel * other.Norm);
        foreach (int column in candidate.Columns)
            direction[column] = 0;
        program.Charge(chosen.Sum(other => (long)other.Length));
        return parallel;
    }

    private void RetireSlackRows(bool isAtRoot, bool mayRemove)
    {
        bool[] removed = new bool[program.Rows.Length];
        for (int i = 0; i < removed.Length; i++)
        {
            ref ActiveRow row = ref program.Rows[i];
            if (row.Kind == RowKind.Permanent) continue;
            if (!isAtRoot && row is { Kind: RowKind.Cut, Age: 0 }) continue;
            row.Age = program.IsSlack(i) ? Math.Min(row.Age + 1, MostSlackRounds) : 0;
            removed[i] = mayRemove && row.Age == MostSlackRounds;
            if (removed[i] && row.Kind == RowKind.Lazy) lazy.Add(row.Row);
        }
        if (removed.Contains(true)) program.RemoveRows(removed);
    }
}
