namespace BeeSharp.Relaxation.Cuts;

/// <summary>
/// Rounds each tight row of the model by itself, and the combination that proves the bound. It tries the coefficients of the columns
/// between their bounds as divisors.
/// </summary>
internal sealed class RoundingSeparator(IntegerRounding rounding) : ISeparator
{
    private const int MostDivisors = 8, MostColumnsOfBound = 3000;

    private readonly List<long> divisors = [];

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<Row> cuts)
    {
        for (int i = 0; i < program.Rows.Length; i++)
        {
            Row row = program.Rows[i].Row;
            bool allUnits = row.Norm * row.Norm < row.Length + 1;
            if (allUnits || program.Rows[i].Kind is RowKind.Cut or RowKind.NodeCut || program.IsSlack(i)) continue;
            if (row.High is not null && rounding.Load([(i, 1)], point)) AddBest(cuts);
            if (row.Low is not null && rounding.Load([(i, -1)], point)) AddBest(cuts);
        }
        if (point.Length <= MostColumnsOfBound && LoadBound(program, point)) AddBest(cuts);
    }

    // Where each use of something costs about the same, this finds that a whole number of them is needed.
    private bool LoadBound(LinearProgram program, ReadOnlySpan<double> point)
    {
        int[] tight = [.. Enumerable.Range(0, program.Rows.Length).Where(i => program.Multiplier(i) != 0)];
        double magnitude = tight.Sum(i => Math.Abs(program.Multiplier(i)) * program.Rows[i].Magnitude);
        double scale = Math.Min(IntegerRounding.Budget / 2 / magnitude, 1 << 16);
        if (!double.IsNormal(magnitude)) return false;
        return rounding.Load([.. tight.Select(i => (i, -(long)Math.Round(program.Multiplier(i) * scale)))], point);
    }

    private void AddBest(List<Row> cuts)
    {
        divisors.Clear();
        foreach (IntegerRounding.Term term in rounding.Terms)
        {
            long divisor = Math.Abs(term.Coefficient);
            if (term.Distance > 1e-6 && divisors.Count < MostDivisors && !divisors.Contains(divisor)) divisors.Add(divisor);
        }
        if (divisors.Count == 0) return;
        long best = divisors.MaxBy(rounding.Violation);
        if (rounding.Violation(best) > 1e-3) cuts.Add(rounding.Cut(best));
        if (best > 3 && rounding.Violation(best / 2) > 1e-3) cuts.Add(rounding.Cut(best / 2));
    }
}
