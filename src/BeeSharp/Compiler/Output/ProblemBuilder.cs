using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Compiler;

/// <summary>
/// The end of a compilation that yields statements and not clauses, and the way back. It stays open, as the compilation does.
/// </summary>
internal sealed class ProblemBuilder
{
    private readonly Compilation compilation;
    private readonly Store store;
    private readonly List<Affine> variables = [];

    /// <summary>Nothing in the compilation may have been decomposed yet.</summary>
    public ProblemBuilder(Compilation compilation)
    {
        (this.compilation, store, Sink) = (compilation, compilation.Store, new(compilation.Store));
        store.IsForStatements = true;
    }

    public StatementSink Sink { get; }

    /// <summary>States all that was added since the last call.</summary>
    public void Flush()
    {
        compilation.SimplifyWords();
        compilation.Clock.Start("stating");
        store.State(Sink);
        while (variables.Count < compilation.Views.Count) variables.Add(Sink.AffineOf(compilation.Views[variables.Count]));
    }

    /// <summary>What has been stated so far, with the assumptions as facts.</summary>
    public Problem Snapshot(Atom[] assumptions, CostSum? cost, SearchStep<Affine>[] plan,
        IEnumerable<(IVariable Variable, long Value)>? hinted = null)
    {
        var problem = new Problem([.. Sink.Domains], [.. Sink.Statements, .. assumptions.Select(atom => new Clause([atom]))]);
        IEnumerable<(int, long)?> hints = (hinted ?? compilation.Model.Hints).Where(hint => hint.Variable.Domain.Contains(hint.Value))
            .Select(hint => problem.Assignment(variables[hint.Variable.Declaration.Index], hint.Value));
        return problem with
        {
            Cost = cost,
            ModelVariables = [.. variables],
            Declared = Open(compilation.Model.AllVariables),
            Printed = Open(compilation.Model.Variables),
            Hints = [.. hints.OfType<(int, long)>()],
            Plan = plan,
        };
    }

    /// <summary>The value of each of the model's variables, unchecked.</summary>
    public long[] Decode(long[] assignment) => compilation.Completed([.. variables.Select(x => x.ValueIn(assignment))]);

    private int[] Open(IEnumerable<IVariable> declared) =>
        [.. declared.Select(variable => variables[variable.Declaration.Index].Variable).Where(variable => variable != 0).Distinct()];
}
