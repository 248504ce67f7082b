using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Where each Boolean of a capacity switches on the same Boolean of the cost, the capacity is only there if that is: x + y + ... is at most
/// the capacity times the switch. With that row the relaxation can count the bins that are needed.
/// </summary>
internal static class SwitchedCapacities
{
    public static void AddRows(Problem problem, Linearization lp)
    {
        bool IsBit(int variable) => problem.Domains[variable] is { Min: 0, Max: 1 };
        HashSet<int> switches = [.. (problem.Cost?.Terms ?? []).Where(term => !term.IsNegated).Select(term => term.Variable).Where(IsBit)];
        if (switches.Count == 0) return;
        HashSet<(int Bit, int Switch)> implied =
            [.. problem.Statements.SelectMany(Implications).Where(pair => switches.Contains(pair.Switch) && IsBit(pair.Bit))];
        ILookup<int, int> switchesOf = implied.ToLookup(pair => pair.Bit, pair => pair.Switch);
        foreach (Statement statement in implied.Count == 0 ? [] : problem.Statements)
        {
            if (CapacityOf(statement) is not ([var first, _, ..] terms, var capacity)) continue;
            foreach (int on in switchesOf[first.Variable])
            {
                lp.Trail.Charge(4);
                if (!Array.TrueForAll(terms, term => !term.IsNegated && implied.Contains((term.Variable, on)))) continue;
                lp.Rows.Add([(-capacity, lp.Loader.Of(Affine.Of(on))),
                    .. terms.Select(term => (term.Factor, lp.Loader.Of(Affine.Of(term.Side))))], null, 0);
            }
        }
    }

    private static (Addend[] Terms, long Capacity)? CapacityOf(Statement statement) => statement switch
    {
        LinearStatement sum when sum.Guard == Atom.True && sum.High > 0 && sum.High <= int.MaxValue => (sum.Terms, (long)sum.High),
        AtMostOneStatement choice when Array.TrueForAll(choice.Atoms, IsOn) =>
            (Array.ConvertAll(choice.Atoms, atom => new Addend(1, atom.Side)), 1),
        _ => null,
    };

    private static IEnumerable<(int Bit, int Switch)> Implications(Statement statement) => statement switch
    {
        Clause { Atoms: [var a, var b] } when IsOn(!a) && IsOn(b) => [(a.Variable, b.Variable)],
        Clause { Atoms: [var a, var b] } when IsOn(a) && IsOn(!b) => [(b.Variable, a.Variable)],
        ConjunctionStatement { ImpliesInputs: true } gate when IsOn(!gate.Result) =>
            gate.Inputs.Where(input => IsOn(!input)).Select(input => (input.Variable, gate.Result.Variable)),
        IMaximum most when IsPlain(most.Result) => most.Items.Where(IsPlain).Select(item => (item.Variable, most.Result.Variable)),
        _ => [],
    };

    private static bool IsOn(Atom atom) => atom is { IsUpper: false, Value: 1 };

    private static bool IsPlain(Affine x) => x == Affine.Of(x.Variable);
}
