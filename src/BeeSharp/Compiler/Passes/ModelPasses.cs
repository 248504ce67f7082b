using BeeSharp.Kinds;

namespace BeeSharp.Compiler;

/// <summary>The reasoning that looks at many constraints at once. It runs on whole integers, before any representation is chosen.</summary>
internal static class ModelPasses
{
    public static void Run(Store store)
    {
        CompileOptions options = store.Options;
        if (options.Uses(Technique.Matching) && store.Justifier is null) Then(store, Rule.NeqClique, Cliques.Merge);
        if (!store.Live.Any(constraint => constraint is Linear)) return;
        if (options.Uses(Technique.SharedSums)) Then(store, Rule.SameSum, SharedSums.MergeEqualSums);
        if (options.Uses(Technique.SharedSums)) Then(store, Rule.NamedSum, NamedSums.Bound);
        if (options.Uses(Technique.ImpliedEquations)) Then(store, Rule.ImpliedEquation, ImpliedEquations.Post);

        // These two save adders, and would only hide a sum's terms from the other engines.
        if (store.IsForStatements) return;
        if (options.Uses(Technique.ExclusiveTerms)) Then(store, Rule.ExclusiveTerms, ExclusiveTerms.Group);
        if (options.Uses(Technique.SharedSums)) Then(store, Rule.SharedSum, SharedSums.ExtractCommonParts);
    }

    /// <summary>The linear constraints that still say something, in lowest terms.</summary>
    public static List<Linear> OpenSums(Store store) => [.. store.Live.OfType<Linear>().Where(linear => linear.IsOpen(store))];

    private static void Then(Store store, Rule rule, Action<Store> pass)
    {
        store.Audit?.Begin($"the rule '{rule.Name()}'");
        pass(store);
        store.Log.Source = null;
        store.Settle(Stage.Words);
    }
}
