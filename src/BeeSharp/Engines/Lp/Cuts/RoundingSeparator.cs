namespace BeeSharp.Engines.Lp;

/// <summary>Rounds each tight row of the model by itself, and the combination that proves the bound.</summary>
internal sealed class RoundingSeparator(IntegerRounding rounding) : ISeparator
{
    private const int MostColumnsOfBound = 3000;

    public void Separate(LinearProgram program, ReadOnlySpan<double> point, List<LpRow> cuts)
    {
        for (int i = 0; i < program.Rows.Length; i++)
        {
            LpRow row = program.Rows[i].Row;
            bool allUnits = row.Norm * row.Norm < row.Length + 1;
            if (allUnits || program.Rows[i].Kind is RowKind.Cut or RowKind.NodeCut || program.IsSlack(i)) continue;
            if (row.High is not null && rounding.Load([new(program.Rows[i], 1)], point)) rounding.AddBest(cuts);
            if (row.Low is not null && rounding.Load([new(program.Rows[i], -1)], point)) rounding.AddBest(cuts);
        }
        if (point.Length <= MostColumnsOfBound && LoadBound(program, point)) rounding.AddBest(cuts);
    }

    // Where each use of something costs about the same, this finds that a whole number of them is needed.
    private bool LoadBound(LinearProgram program, ReadOnlySpan<double> point)
    {
        int[] tight = [.. Enumerable.Range(0, program.Rows.Length).Where(i => program.Multiplier(i) != 0)];
        double magnitude = tight.Sum(i => Math.Abs(program.Multiplier(i)) * program.Rows[i].Magnitude);
        double scale = Math.Min(IntegerRounding.Budget / 2 / magnitude, 1 << 16);
        if (!double.IsNormal(magnitude)) return false;
        Multiple Part(int i) => new(program.Rows[i], -(long)Math.Round(program.Multiplier(i) * scale));
        return rounding.Load(Array.ConvertAll(tight, Part), point);
    }
}
