using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>
/// Lists the solutions of a few statements over a few variables, by halving their ranges. Structure is read from such lists, so it does
/// not matter whether a choice was written with Booleans, an index or a sum.
/// </summary>
internal sealed class Tabulator(Problem problem, Budget budget)
{
    // It gives up after so many nodes for each variable without a solution.
    private const int Patience = 100, MostParts = 600;

    // All its lists together may take so much work, and some more for each variable and statement of the problem.
    private const int LeastWork = 20_000, WorkPerPart = 30;

    private readonly long deadline = budget.Work + LeastWork + (long)WorkPerPart * (problem.Domains.Length + problem.Statements.Length);
    private readonly (long Min, long Max)[] ranges = Array.ConvertAll(problem.Domains, domain => (domain.Min, domain.Max));
    private readonly List<(int Variable, long Min, long Max)> trail = [];

    public static bool Knows(Statement statement) => statement
        is Clause or AtMostOneStatement or ConjunctionStatement or MemberStatement or LinearStatement or NotEqualStatement
        or ParityStatement or IElement or IMaximum;

    /// <summary>Null if there are more than so many, or they are hard to find. The statements have no other variables.</summary>
    public List<long[]>? Solutions(int[] variables, IReadOnlyList<Statement> statements, int most)
    {
        List<long[]> found = [];
        int patience = Patience * (variables.Length + 4), nodes = patience;
        return variables.Length + statements.Count <= MostParts && Search(0) ? found : null;

        bool Search(int next)
        {
            if (--nodes < 0 || budget.Work > deadline) return false;
            for (int i = 0; i < statements.Count; i++)
                if (!Narrow(statements[i])) return true;
            while (next < variables.Length && ranges[variables[next]].Min == ranges[variables[next]].Max) next++;
            if (next < variables.Length) return Branch(next, isLower: true) && Branch(next, isLower: false);

            // A statement that was looked at before another narrowed its variables may fail after all.
            for (int i = 0; i < statements.Count; i++)
                if (!Narrow(statements[i])) return true;
            found.Add(Array.ConvertAll(variables, variable => ranges[variable].Min));
            nodes = patience;
            return found.Count <= most;
        }

        bool Branch(int next, bool isLower)
        {
            var (mark, variable) = (trail.Count, variables[next]);
            long middle = ranges[variable].Min + (ranges[variable].Max - ranges[variable].Min) / 2;
            Require(Atom.AtMost(variable, middle) ^ !isLower);
            bool isDone = Search(next);
            Undo(mark);
            return isDone;
        }
    }

    /// <summary>Whether it holds under these values of all variables.</summary>
    public bool Holds(Statement statement, ReadOnlySpan<long> values)
    {
        foreach (int variable in statement.Variables()) Set(variable, values[variable], values[variable]);
        bool holds = Narrow(statement);
        Undo(0);
        return holds;
    }

    // False if it cannot hold within the ranges, which is exact once they are single values.
    private bool Narrow(Statement statement)
    {
        budget.Charge(8);
        return statement switch
        {
            Clause clause => Count(clause.Atoms).False < clause.Atoms.Length,
            AtMostOneStatement choice => Narrow(choice),
            ConjunctionStatement gate => Count(gate.Inputs) is var (trues, falses)
                && !(gate.ImpliesInputs && falses > 0 && IsTrue(gate.Result))
                && !(gate.FollowsFromInputs && trues == gate.Inputs.Length && IsTrue(!gate.Result)),
            MemberStatement member => ranges[member.Variable] is var (min, max)
                && (member.Value < min || member.Value > max ? !IsTrue(member.Result) : min < max || !IsTrue(!member.Result)),
            ParityStatement parity =>
                Count(parity.Atoms) is var (trues, falses) && (trues + falses < parity.Atoms.Length || trues % 2 == 1),
            GuardedStatement guarded when !IsTrue(guarded.Guard) => true,
            LinearStatement sum => MayHold(sum),
            NotEqualStatement pair => Min(pair.X) != Max(pair.Y) || Max(pair.X) != Min(pair.Y),
            IElement element => MayHold(element),
            IMaximum greatest => greatest.Items.Max(Min) <= Max(greatest.Result) && greatest.Items.Max(Max) >= Min(greatest.Result),
            _ => throw new ArgumentOutOfRangeException(nameof(statement)),
        };
    }

    private bool Narrow(AtMostOneStatement choice)
    {
        var (trues, falses) = Count(choice.Atoms);
        if (trues != 1) return trues == 0 && (!choice.IsExact || falses < choice.Atoms.Length);
        foreach (Atom atom in choice.Atoms)
            if (!IsTrue(atom) && !IsTrue(!atom)) Require(!atom);
        return true;
    }

    private bool MayHold(LinearStatement sum)
    {
        Int128 least = 0, most = 0;
        budget.Charge(4L * sum.Terms.Length);
        foreach (var (factor, side) in sum.Terms)
            (least, most) = (least + Math.BigMul(factor, Min(side)), most - Math.BigMul(factor, Min(-side)));
        return !(most < sum.Low || least > sum.High);
    }

    private bool MayHold(IElement element)
    {
        int first = Array.BinarySearch(element.Keys, Min(element.Index));
        for (int i = first < 0 ? ~first : first; i < element.Keys.Length && element.Keys[i] <= Max(element.Index); i++)
        {
            budget.Charge(2);
            if (Min(element.Items[i]) <= Max(element.Result) && Max(element.Items[i]) >= Min(element.Result)) return true;
        }
        return false;
    }

    private (int True, int False) Count(Atom[] atoms)
    {
        int trues = 0, falses = 0;
        budget.Charge(atoms.Length);
        foreach (Atom atom in atoms)
        {
            if (IsTrue(atom)) trues++;
            else if (IsTrue(!atom)) falses++;
        }
        return (trues, falses);
    }

    private bool IsTrue(Atom atom) => Min(atom.Side) >= atom.Value;

    private long Min(Side side) => side.IsNegated ? -ranges[side.Variable].Max : ranges[side.Variable].Min;

    private long Min(Affine x) => x.At(Min(x.Side));

    private long Max(Affine x) => -Min(-x);

    /// <summary>The atom is neither true nor false.</summary>
    private void Require(Atom atom)
    {
        var (min, max) = ranges[atom.Variable];
        long bound = atom.Side.Given(atom.Side.CeilingIn(problem.Domains[atom.Variable], atom.Value));
        Set(atom.Variable, atom.IsUpper ? min : bound, atom.IsUpper ? bound : max);
    }

    private void Set(int variable, long min, long max)
    {
        trail.Add((variable, ranges[variable].Min, ranges[variable].Max));
        ranges[variable] = (min, max);
    }

    private void Undo(int mark)
    {
        for (int i = trail.Count - 1; i >= mark; i--) ranges[trail[i].Variable] = (trail[i].Min, trail[i].Max);
        trail.RemoveRange(mark, trail.Count - mark);
    }
}
