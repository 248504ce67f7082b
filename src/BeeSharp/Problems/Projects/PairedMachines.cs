using BeeSharp.Kinds;
using BeeSharp.Support;

namespace BeeSharp.Problems;

/// <summary>Machines that were written out in pairs: of each two tasks, one ends before the other starts.</summary>
internal sealed class PairedMachines
{
    private readonly Problem problem;

    public PairedMachines(Problem problem, Budget budget)
    {
        this.problem = problem;
        Dictionary<Activity, int> numbers = [];
        List<(int A, int B, int[] Statements)> pairs = [];
        for (int index = 0; index < problem.Statements.Length; index++)
        {
            budget.Charge(2);
            if (EitherOr(index) is not [int first, int second, ..] statements) continue;
            budget.Charge(200);
            if (Order(first) is not { } there || Order(second) is not { } back) continue;
            if (there.Later == back.Earlier && there.Earlier == back.Later) pairs.Add((NumberOf(there), NumberOf(back), statements));
        }

        Activity[] tasks = [.. numbers.Keys];
        var machines = new DisjointSets(tasks.Length);
        foreach (var (a, b, _) in pairs) machines.Join(a, b);
        foreach (var machine in pairs.GroupBy(pair => machines.Find(pair.A)))
        {
            int[] members = [.. machine.SelectMany(pair => new[] { pair.A, pair.B }).Distinct()];
            long distinct = machine.DistinctBy(pair => (Math.Min(pair.A, pair.B), Math.Max(pair.A, pair.B))).Count();
            if (2 * distinct < members.Length * (members.Length - 1L)) continue;
            Machines.Add(new Machine(Array.ConvertAll(members, member => tasks[member]), Affine.Constant(1)));
            Taken.UnionWith(machine.SelectMany(pair => pair.Statements));
            Orders.AddRange(machine.SelectMany(pair => pair.Statements[..(pair.Statements.Length - 1)], (_, index) => SumAt(index)));
        }

        int NumberOf(Precedence order)
        {
            var task = new Activity(Affine.Of(order.Earlier), Affine.Constant(order.Lag), Affine.Constant(1));
            return numbers.TryGetValue(task, out int number) ? number : numbers[task] = numbers.Count;
        }
    }

    public List<IResource> Machines { get; } = [];

    /// <summary>The positions of the statements that the machines stand for.</summary>
    public HashSet<int> Taken { get; } = [];

    /// <summary>One of those sums for each guard.</summary>
    public List<LinearStatement> Orders { get; } = [];

    private LinearStatement SumAt(int index) => (LinearStatement)problem.Statements[index];

    // Two sums of which one must hold, since their guards are opposite or make up a clause; and then that clause.
    private int[]? EitherOr(int index) => problem.Statements[index] switch
    {
        Clause { Atoms: [var a, var b] } when SumUnder(a, index) is >= 0 and var first && SumUnder(b, index) is >= 0 and var second =>
            [first, second, index],
        LinearStatement { Guard: { IsUpper: false, Variable: > 0 } guard } when SumUnder(!guard, index) is >= 0 and var second =>
            [index, second],
        _ => null,
    };

    // The sum that a Boolean guards, if it does nothing else but occur in the given statement.
    private int SumUnder(Atom guard, int given)
    {
        Domain domain = problem.Domains[guard.Variable];
        if (domain.Count != 2 || guard.Value <= guard.Side.MinIn(domain) || guard.Value > guard.Side.MaxIn(domain)) return -1;
        if (problem.Structure.Uses[guard.Variable] is not [int first, int second]) return -1;
        int index = first == given ? second : first;
        return problem.Statements[index] is LinearStatement sum && sum.Guard == guard
            && Array.TrueForAll(sum.Terms, term => term.Variable != guard.Variable) ? index : -1;
    }

    private Precedence? Order(int index) => Precedence.In(SumAt(index)).ToArray() is [var only]
        && (only.Later.IsNegated ? only.Mirrored : only) is { Earlier.IsNegated: false, Later.IsNegated: false, Lag: > 0 } order
        && order.Lag <= Project.Limit ? order : null;

    private sealed record Machine(Activity[] Tasks, Affine Capacity) : IResource;
}
