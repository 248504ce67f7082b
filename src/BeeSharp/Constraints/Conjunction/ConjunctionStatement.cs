using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;

namespace BeeSharp.Kinds;

/// <summary>
/// Result ⇔ all inputs hold. Only the named halves are needed. Making the other one true as well loses no solution, unless a dual
/// reduction has fixed the result.
/// </summary>
internal sealed record ConjunctionStatement(Atom Result, Atom[] Inputs, bool ImpliesInputs, bool FollowsFromInputs)
    : Statement, IReified, IDecomposed, IPropagated, IMeasured
{
    public override void Visit(Scope scope) => scope.Add([Result, .. Inputs]);

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.NewNode(this, ImpliesInputs ? 1 : 0, FollowsFromInputs ? 1 : 0);
        graph.AddAtoms(node, ProblemGraph.Tag.Result, Result);
        graph.AddAtoms(node, ProblemGraph.Tag.Member, Inputs);
    }

    public IEnumerable<Statement> Decompose()
    {
        foreach (Atom input in ImpliesInputs ? Inputs : []) yield return new Clause([!Result, input]);
        if (FollowsFromInputs) yield return new Clause([Result, .. Inputs.Select(input => !input)]);
    }

    public void Load(Loader loader) => loader.Logic.AddGate(loader.Of(Result), loader.Of(Inputs), ImpliesInputs, FollowsFromInputs);

    public void AddInvariants(Network network, Func<int, bool> defines) =>
        _ = new ConjunctionInvariant(network, this, defines(Result.Variable));
}
