using BeeSharp.Compiler;

namespace BeeSharp.Search;

/// <summary>
/// Cuts a model into cases that hold each solution exactly once, and drops those that simplification refutes.
/// Only printed variables are cut, since solutions that differ in a hidden one are the same solution.
/// </summary>
/// <remarks>
/// Left to choose, it halves the largest case until there are enough. As in look-ahead SAT solvers, the best variable is the one with
/// the greatest product of what its two halves gain, measured in bits of search space after simplification. Each trial costs a
/// simplification, so many variables are tried only at the root, and later cuts try the few whose latest scores were best.
/// </remarks>
internal sealed class Splitter(Model model, CompileOptions options, CancellationToken cancellation)
{
    public const int MostCases = 100_000;

    /// <summary>A named variable with more values than this is cut into this many ranges.</summary>
    public const int MostParts = 256;

    private const int TrialsAtRoot = 32, TrialsLater = 2;

    /// <summary>A cut with a refuted half adds no case. This keeps the splitter from solving the whole model that way.</summary>
    private const int CutsPerCase = 4;

    private readonly IReadOnlyList<IVariable> printed = model.Variables;
    private readonly double[] scores = new double[model.Variables.Count];

    /// <summary>Conditions that hold in every case, and are not part of any.</summary>
    public IReadOnlyList<BoolExpr> Given { get; init; } = [];

    /// <summary>
    /// A case for each combination of values of the variables, given by their positions in <see cref="Model.Variables"/>.
    /// </summary>
    public List<Case> On(IEnumerable<int> variables)
    {
        List<Case> cases = [Case.Whole];
        foreach (int variable in variables)
        {
            List<Case> finer = [];
            foreach (Node node in cases.Select(Probe).OfType<Node>())
            {
                finer.AddRange(Parts(variable, node.Domains[variable], MostParts).Select(node.Case.With));
                if (finer.Count > MostCases) throw new LimitException($"these variables give more than the limit of {MostCases} cases");
            }
            cases = finer;
        }
        return cases.FindAll(each => Probe(each) is not null);
    }

    /// <summary>At most so many cases, of about equal size.</summary>
    public List<Case> Into(int count)
    {
        List<Case> cases = [];

        var largest = new PriorityQueue<Node, double>();
        if (Probe(Case.Whole) is { } root) largest.Enqueue(root, -root.Bits);
        for (int cuts = 0; largest.Count > 0 && cases.Count + largest.Count < count && cuts < CutsPerCase * count; cuts++)
        {
            Node node = largest.Dequeue();
            if (BestHalves(node, cuts == 0 ? TrialsAtRoot : TrialsLater) is not { } halves) cases.Add(node.Case);
            else largest.EnqueueRange(halves.Select(half => (half, -half.Bits)));
        }
        while (largest.TryDequeue(out Node? node, out _)) cases.Add(node.Case);
        return cases;
    }

    /// <summary>Ranges that cover the domain, with numbers of values as equal as can be.</summary>
    private static IEnumerable<Restriction> Parts(int variable, Domain domain, int most)
    {
        long parts = Math.Min(domain.Count, most);
        for (long part = 0; part < parts; part++) yield return new(variable, Nth(domain, Start(part)), Nth(domain, Start(part + 1) - 1));

        long Start(long part) => (long)((Int128)domain.Count * part / parts);
    }

    private static long Nth(Domain domain, long position)
    {
        foreach (var (min, max) in domain.Ranges)
        {
            if (position <= max - min) return min + position;
            position -= max - min + 1;
        }
        throw new ArgumentOutOfRangeException(nameof(position));
    }

    /// <summary>The halves that survive the best cut; null if every printed variable is fixed.</summary>
    private Node[]? BestHalves(Node node, int trials)
    {
        Node[]? best = null;
        double bestScore = double.NegativeInfinity;
        foreach (int variable in Candidates(node, trials))
        {
            Node?[] halves = [.. Parts(variable, node.Domains[variable], 2).Select(half => Probe(node.Case.With(half)))];
            scores[variable] = halves.Aggregate(1.0, (product, half) => product * (1 + Math.Max(node.Bits - (half?.Bits ?? 0), 0)));
            if (scores[variable] > bestScore) (best, bestScore) = ([.. halves.OfType<Node>()], scores[variable]);
        }
        return best;
    }

    /// <summary>The open variables with the best scores, then untried ones from all over the model.</summary>
    private IEnumerable<int> Candidates(Node node, int trials)
    {
        int[] open = [.. Enumerable.Range(0, printed.Count).Where(variable => node.Domains[variable].Count > 1)];

        // Cases that differ in the objective alone would each have to refute the same values.
        int[] others = Array.FindAll(open, variable => !model.IsObjective(printed[variable]));
        if (others.Length > 0) open = others;
        int stride = Math.Max(open.Length / trials, 1);
        return open.Index().OrderByDescending(each => scores[each.Item]).ThenBy(each => each.Index % stride).Take(trials)
            .Select(each => each.Item);
    }

    private Node? Probe(Case each)
    {
        cancellation.ThrowIfCancellationRequested();
        if (CaseProbe.Domains(model, [.. Given, .. each.ConditionsIn(model)], options, cancellation) is not { } all) return null;
        Domain[] domains = [.. printed.Select(variable => all[variable.Declaration.Index])];

        // Simplification need not have narrowed a variable to its range, but the next cut must stay inside it.
        foreach (var (variable, min, max) in each.Restrictions)
            domains[variable] = domains[variable].Intersect(Domain.Range(min, max));
        return all.Concat(domains).Any(domain => domain.IsEmpty) ? null : new(each, domains, all.Sum(domain => Math.Log2(domain.Count)));
    }

    /// <summary>A case with its printed variables' domains after simplification, and the logarithm of its search space.</summary>
    private sealed record Node(Case Case, Domain[] Domains, double Bits);
}
