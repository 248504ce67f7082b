namespace BeeSharp.Compiler;

/// <summary>What simplification alone finds out under further conditions, for choosing how to split a model into cases.</summary>
internal static class CaseProbe
{
    /// <summary>The domain of each of <see cref="Model.AllVariables"/>, or null if the model is refuted.</summary>
    public static IReadOnlyList<Domain>? Domains(Model model, IReadOnlyList<BoolExpr> given, CompileOptions options,
        CancellationToken cancellation)
    {
        var compilation = Compilation.For(model, model.Constraints, options, optimizes: false);
        compilation.Store.Budget.Cancellation = cancellation;
        bool isOpen = compilation.Attempt(() =>
        {
            compilation.Add(model.Constraints, given);
            compilation.SimplifyWords();
        });
        Domain Narrowed(IVariable variable, IntView view) => compilation.Definitions.Defines(variable) ? variable.Domain : DomainOf(view);
        return isOpen ? [.. model.AllVariables.Zip(compilation.Views, Narrowed)] : null;
    }

    // A wide view with gaps between all its values is given by its bounds.
    private static Domain DomainOf(IntView x) => x.Size <= 4096 ? Domain.Of(x.ToArray()) : Domain.Range(x.Min, x.Max);
}
