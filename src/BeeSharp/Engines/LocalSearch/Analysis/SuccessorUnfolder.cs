using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Search;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// Rewrites "time[next[i]] >= time[i] + d" as one guarded sum for each successor, so that times and loads follow a route
/// whether the model uses elements or implications.
/// </summary>
internal sealed class SuccessorUnfolder(NetworkPlan plan)
{
    // Keeps the products of factors far from overflow.
    private const long MaxFactor = int.MaxValue;

    private readonly Dictionary<(int Variable, long Value), Atom> arcs = [];

    public void Unfold()
    {
        HashSet<int> successors = [.. plan.All<ITour>().SelectMany(tour => tour.Statement.Next, (_, next) => next.Variable)];
        if (successors.Count == 0) return;
        foreach (var (_, known) in plan.All<MemberStatement>()) arcs[(known.Variable, known.Value)] = known.Result;
        PackedRows<int> uses = plan.Uses();
        foreach (var (index, selection) in plan.All<IElement>())
        {
            var (result, next, keys, items) = (selection.Result, selection.Index, selection.Keys, selection.Items);
            if (next.IsConstant || !successors.Contains(next.Variable) || items.All(item => item.IsConstant)) continue;
            bool listsAll = keys.Length == plan.Domains[next.Variable].Count
                && keys.All(key => next.VariableAt(key) is { } value && plan.Domains[next.Variable].Contains(value));
            if (result.Scale != 1 || !listsAll || items.Any(item => item.Scale > MaxFactor || item.Variable == result.Variable)) continue;

            // A result that only one sum reads stays defined, and the sum is unfolded. Otherwise the selection itself is.
            int[] readers = [.. uses[result.Variable].Where(other => other != index)];
            if (readers is [int only] && plan.Statements[only] is LinearStatement sum && sum.Guard == Atom.True)
                Unfold(only, sum, selection);
            else if (!result.IsConstant) Unfold(index, null, selection);
        }
    }

    private void Unfold(int index, LinearStatement? reader, IElement selection)
    {
        Affine result = selection.Result;
        if (reader is not null && !reader.Terms.Any(term => term.Side == result.Side)) reader = reader.Mirrored();
        Addend replaced = reader?.Terms.First(term => term.Side == result.Side) ?? default;
        if (replaced.Factor > MaxFactor) return;
        LinearStatement Case(Affine item, long gap) =>
            reader?.Replacing(replaced, TermsOf(item), gap) ?? new(Atom.True, [new(1, result.Side), .. TermsOf(-item)], gap, gap);
        LinearStatement[] cases = Array.ConvertAll(selection.Items, item => Case(item, item.Offset - result.Offset));
        if (!cases.All(sum => Magnitudes.Fit(sum, plan.Domains))) return;

        plan.Statements[index] = null;
        foreach (var (sum, key) in cases.Zip(selection.Keys))
        {
            Atom guard = Arc(selection.Index.Variable, selection.Index.VariableAt(key)!.Value);
            plan.Statements.Add(sum with { Guard = guard });
        }
    }

    private static Addend[] TermsOf(Affine x) => x.IsConstant ? [] : [new(x.Scale, x.Side)];

    private Atom Arc(int variable, long value)
    {
        if (arcs.TryGetValue((variable, value), out Atom atom)) return atom;
        arcs[(variable, value)] = atom = Atom.AtLeast(plan.NewVariable(0, 1), 1);
        plan.Statements.Add(new MemberStatement(atom, variable, value));
        return atom;
    }
}
