using BeeSharp.Compiler;
using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// Makes the part of a problem that is left once some variables keep their values or their order. One engine with the whole problem
/// draws the consequences, and what it leaves open is loaded afresh into a small one.
/// </summary>
internal sealed class Subproblems(Structure structure, Func<int, LcgEngine> newEngine)
{
    private const long SettlingWork = 100_000;

    private readonly Problem problem = structure.Problem with { Known = null, Hints = [] };
    private readonly Optimizer whole =
        Optimizer.Over(structure.Problem with { Known = null, Cost = null }, newEngine(0), maxPairs: 0);

    public long Work => whole.Engine.Work;

    /// <summary>The kept variables have their values of the solution.</summary>
    public Optimizer Fixing(IEnumerable<int> kept, long[] solution, long ceiling, int seed) =>
        Load(kept.SelectMany(variable => Fix(Affine.Of(variable), solution)), [], [], ceiling, seed);

    /// <summary>The kept times have their order of the solution, and their tasks their sizes.</summary>
    public Optimizer Ordering(HashSet<int> kept, long[] solution, long ceiling, int seed)
    {
        bool IsKept(Activity task) => kept.Contains(task.Start.Variable);
        IEnumerable<Atom> sizes = structure.Resources.SelectMany(resource => resource.Tasks).Where(IsKept)
            .SelectMany(task => Fix(task.Duration, solution).Concat(Fix(task.Demand, solution)));
        IEnumerable<Atom> orders = structure.Orders
            .Where(order => order.Guard.HoldsIn(solution) && kept.Contains(order.Earlier.Variable) && kept.Contains(order.Later.Variable))
            .Select(order => order.Guard);
        Statement[] precedences = [.. structure.Resources.SelectMany(resource => PartialOrder.Of(resource, IsKept, solution))];
        return Load(sizes.Concat(orders), precedences, kept, ceiling, seed);
    }

    private static Atom[] Fix(Affine x, long[] solution) =>
        x.IsConstant ? [] : [x.AtLeast(x.ValueIn(solution)), x.AtMost(x.ValueIn(solution))];

    private Optimizer Load(IEnumerable<Atom> facts, Statement[] more, HashSet<int> sequenced, long ceiling, int seed)
    {
        whole.Engine.Suppose([.. facts.Select(whole.Loader.Of)], SettlingWork);
        var loader = new Loader(newEngine(seed));
        for (int variable = 0; variable < problem.Domains.Length; variable++) Declare(variable, loader);
        whole.Engine.Trail.Charge(12L * problem.Domains.Length);

        // All fixed starts are variable 0, including those that no order was kept for.
        loader.Orders.Sequenced.UnionWith(sequenced.Select(variable => loader.Of(variable).Variable).Where(variable => variable != 0));

        Affine cost = loader.AddCost(problem.Cost!);
        loader.Engine.AddClause(cost.AtMost(ceiling));
        loader.Load([.. more, .. problem.Statements]);
        return new(problem, loader, cost);
    }

    private void Declare(int variable, Loader loader)
    {
        Affine x = whole.Loader.Of(variable);
        long min = whole.Engine.Trail.Min(x), max = whole.Engine.Trail.Max(x);
        bool mayHaveHoles = max - min > 1 && whole.Loader.Equalities.Of(x.Variable).Count >= whole.Engine.Trail.Size(x.Variable);
        if (mayHaveHoles) loader.Declare(Domain.Of(whole.Loader.Equalities.Values(x).Append(min).Append(max)));
        else loader.Declare(problem.Domains[variable], min, max);
    }
}
