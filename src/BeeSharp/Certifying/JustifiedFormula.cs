using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Proofs;
using BeeSharp.Support;
using BeeSharp.Verifier;

namespace BeeSharp.Certifying;

/// <summary>Compiles premises to a formula, and writes the steps that lead from them to each of its clauses.</summary>
internal sealed class JustifiedFormula
{
    /// <summary>The techniques that cannot justify their steps.</summary>
    public const Technique Unjustified =
        Technique.CompleteEquiPropagation | Technique.ImpliedEquations | Technique.SharedSums | Technique.ExclusiveTerms;

    /// <exception cref="UnprovedException">A step has not been justified.</exception>
    public JustifiedFormula(Model model, Premises premises, CompileOptions options, string stepsPath, CancellationToken cancellation)
    {
        using var output = new LineWriter(stepsPath);
        var prover = new Prover(premises, output, cancellation);
        var expressions = new TermExpressions(model, premises);
        prover.MergeEquivalences(premises.Facts);
        Constraint[] constraints = prover.Known.HasFailed ? [] : Constraints(model, premises, expressions);

        options = options with { Without = options.Without | Unjustified, NativeXor = false, KeepsRoutes = false, KnownSolution = null };
        bool MayReplace(IVariable variable) => variable is BoolVar && variable.Declaration.IsHidden;
        Compilation = new(model, options, new(options.Uses(Technique.HalfDefinitions) ? constraints : [], MayReplace));
        Store store = Compilation.Store;
        var justifier = store.Justifier = new(store, prover, expressions.TermOf);
        store.Budget.Cancellation = cancellation;
        Compilation.Attempt(() =>
        {
            if (prover.Known.HasFailed) throw new Contradiction();
            Compilation.Add(constraints, []);
            Cnf = Compilation.Flush();
        });
        if (Compilation.IsRefuted) justifier.Refuted();
        justifier.Conclude(Cnf, Compilation.Numbering.Of);
    }

    public Compilation Compilation { get; }

    public Cnf Cnf { get; private set; } = Cnf.Refuted;

    // One for each fact, with the place of the user's constraint for messages.
    private static Constraint[] Constraints(Model model, Premises premises, TermExpressions expressions)
    {
        var constraints = new List<Constraint>();
        foreach (int fact in premises.Facts.Distinct())
        {
            Constraint? source = premises.Sources.GetValueOrDefault(fact);
            try
            {
                constraints.Add(new(model, expressions.ConditionOf(fact), source?.GivenLabel, source?.Origin ?? default));
            }
            catch (LimitException limit)
            {
                limit.Constraint = source;
                throw;
            }
        }
        return [.. constraints];
    }
}
