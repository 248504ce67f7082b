namespace BeeSharp.Formats.FlatZinc;

/// <summary>Finds for each float a scale that makes it whole, from the constraint that computes it from integers.</summary>
/// <remarks>Maps hold the scaled values, so a file that has scales must keep them.</remarks>
internal static class FloatScales
{
    public const string Advice = "only floats that are computed from integers are supported, by sums, products, extremes and choices";

    /// <exception cref="InputException">A variable is continuous.</exception>
    public static void Assign(FlatModel model, FlatSource source)
    {
        FloatVariable[] floats = [.. model.Variables.OfType<FloatVariable>()];
        if (floats is []) return;
        foreach (FloatVariable variable in floats)
        {
            if (variable.Domains.Find(domain => domain.Points is not null) is { Points: { } points })
                variable.Scale = Fraction.CommonDenominator(points);
            if (variable.Scale > Domain.Limit) throw TooFine(variable, source);
        }
        Derive([.. model.Constraints.Where(call => call is { IsRequired: true, Predicate.Scale: not null })], source);

        // The user's own variable is the likelier cause, and the more telling name.
        if (floats.Where(variable => variable.Scale.IsZero).MinBy(variable => variable.IsDefined) is { } continuous)
            throw source.Error(continuous.Span, $"'{continuous.Name}' is a continuous variable; {Advice}");
        foreach (FloatVariable variable in floats)
        {
            variable.Values = variable.Domains.Aggregate(variable.Values, (set, domain) => set.Intersect(domain.Times(variable.Scale)));
            if (variable.Values.Hull.HasEndPastRange && !variable.Values.Hull.IsEmpty) throw TooFine(variable, source);
        }
    }

    private static void Derive(FlatCall[] calls, FlatSource source)
    {
        Dictionary<FlatCall, HashSet<FloatVariable>> open = calls.ToDictionary(call => call,
            call => call.Variables.OfType<FloatVariable>().Where(variable => variable.Scale.IsZero).ToHashSet());
        ILookup<FloatVariable, FlatCall> users = calls.SelectMany(call => open[call], (call, variable) => (call, variable))
            .ToLookup(pair => pair.variable, pair => pair.call);
        for (Queue<FlatCall> ready = new(calls); ready.TryDequeue(out FlatCall? call);)
        {
            if (open[call].Count != 1 || open[call].Single() is not { } last || call.Predicate.Scale!(call, last) is not { } scale)
                continue;
            (last.Scale, last.Definition) = (scale, call);
            if (scale > Domain.Limit) throw TooFine(last, source);
            foreach (FlatCall user in users[last])
                if (open[user].Remove(last) && open[user].Count == 1) ready.Enqueue(user);
        }
    }

    private static InputException TooFine(FloatVariable variable, FlatSource source) =>
        source.Error(variable.Span, $"'{variable.Name}' {FlatFloats.TooManyDigits}");
}
