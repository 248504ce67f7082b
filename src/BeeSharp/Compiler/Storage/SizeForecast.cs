namespace BeeSharp.Compiler;

/// <summary>
/// Refuses a formula that is well on its way past the budget, long before it gets there. Estimates alone are too rough for that, so
/// a sample shows what each kind of constraint really takes for each estimated clause. Small formulas never reach the sample.
/// </summary>
internal sealed class SizeForecast(Store store)
{
    // The first constraints pay for what later ones share, so the sample comes after a stretch as long as itself.
    private const long SampleBytes = 96 << 20;
    private const int LeastSampled = 20;
    private const double Margin = 1.25, MostScaling = 2;

    private readonly Dictionary<(Type, bool IsUnary), (int Count, double Clauses, long Bytes)> sample = [];

    // One batch either posts constraints or writes their clauses, so no growth counts twice.
    private long Spent => store.Budget.Used + store.Budget.Promised;

    /// <summary>The constraints that are not done. The caller builds each before it asks for the next.</summary>
    public IEnumerable<CoreConstraint> Through(List<CoreConstraint> batch)
    {
        int next = 0;
        for (long end = Spent + SampleBytes; next < batch.Count && Spent < end; next++)
            if (!batch[next].IsDone) yield return batch[next];

        for (long end = Spent + SampleBytes; next < batch.Count && Spent < end; next++)
        {
            if (batch[next].IsDone) continue;
            var (kind, clauses) = Estimate(batch[next]);
            long before = Spent;
            yield return batch[next];
            if (clauses == 0) continue;
            var known = sample.GetValueOrDefault(kind);
            sample[kind] = (known.Count + 1, known.Clauses + clauses, known.Bytes + Spent - before);
        }

        Project(batch.Skip(next));
        for (; next < batch.Count; next++)
            if (!batch[next].IsDone) yield return batch[next];
    }

    private void Project(IEnumerable<CoreConstraint> rest)
    {
        double bytes = 0;
        foreach (var (kind, clauses) in rest.Where(constraint => !constraint.IsDone).Select(Estimate))
        {
            if (sample.GetValueOrDefault(kind) is not { Count: >= LeastSampled } known) continue;

            // Small constraints take more for each clause, so they say little of a far larger one.
            bytes += known.Bytes * Math.Min(clauses / known.Clauses, MostScaling / known.Count);
            store.Budget.Expect(bytes / Margin);
        }
    }

    private ((Type, bool IsUnary) Kind, double Clauses) Estimate(CoreConstraint constraint)
    {
        store.Log.Source = constraint.Source;
        Cost cost = constraint.Foresee(store);
        bool isUnary = store.WouldBeUnary(cost);
        return ((constraint.GetType(), isUnary), isUnary ? cost.Unary : cost.Binary);
    }
}
