using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Search;

namespace BeeSharp.Tests;

/// <summary>What each statement means, in the plainest terms, and the statements of a model.</summary>
internal static class Meanings
{
    /// <summary>Null if compiling refutes the model. The first objective becomes the cost.</summary>
    public static (Problem Problem, ProblemBuilder Restatement)? Restate(Model model, CompileOptions options = null)
    {
        var compilation = Compilation.For(model, model.Constraints, options ?? new(), optimizes: true);
        var builder = new ProblemBuilder(compilation);
        CostSum cost = null;
        bool isOpen = compilation.Attempt(() =>
        {
            foreach (Modeling.Objective objective in model.Objectives) compilation.Lowering.Count(objective.Value);
            compilation.Add(model.Constraints, []);
            CostFunction function = model.Objectives is [var first, ..] ? new(compilation, first) : null;
            builder.Flush();
            cost = function?.StatedIn(builder.Sink);
        });
        return isOpen ? (builder.Snapshot([], cost, []), builder) : null;
    }

    public static IEnumerable<long[]> Solutions(Problem problem) =>
        Flat.Product(problem.Domains.Select(domain => domain.Values.ToArray())).Where(values => IsSolution(problem, values));

    public static bool IsSolution(Problem problem, long[] values) =>
        problem.Domains.Index().All(domain => domain.Item.Contains(values[domain.Index]))
        && problem.Statements.All(statement => Holds(statement, values));

    public static bool Holds(Statement statement, long[] values)
    {
        bool Is(Atom atom) => atom.HoldsIn(values);
        Int128 Of(Affine x) => x.ValueIn(values);
        Int128 Total<T>(IEnumerable<T> items, Func<T, Int128> part) => items.Aggregate(Int128.Zero, (sum, item) => sum + part(item));
        bool Before(Rectangle a, Rectangle b) => Of(a.X) + Of(a.Width) <= Of(b.X) || Of(a.Y) + Of(a.Height) <= Of(b.Y);
        bool Runs(Activity task, Int128 time) => Of(task.Start) <= time && time < Of(task.Start) + Of(task.Duration);

        return statement switch
        {
            Clause s => s.Atoms.Any(Is),
            ConjunctionStatement s => s.Inputs.All(Is) ? Is(s.Result) || !s.FollowsFromInputs : !Is(s.Result) || !s.ImpliesInputs,
            ParityStatement s => s.Atoms.Count(Is) % 2 == 1,
            AtMostOneStatement s => s.Atoms.Count(Is) is var count && (count == 1 || (count == 0 && !s.IsExact)),
            MemberStatement s => Is(s.Result) == (values[s.Variable] == s.Value),
            LinearStatement s => Total(s.Terms, term => Math.BigMul(term.SignedFactor, values[term.Variable])) is var sum
                && (!Is(s.Guard) || !(sum < s.Low || sum > s.High)),
            NotEqualStatement s => !Is(s.Guard) || Of(s.X) != Of(s.Y),
            MaximumStatement s => Of(s.Result) == s.Items.Max(Of),
            ProductStatement s => Of(s.Result) == Of(s.A) * Of(s.B),
            DivisionStatement s => Int128.DivRem(Of(s.Dividend), Of(s.Divisor)) == (Of(s.Quotient), Of(s.Remainder)),
            ElementStatement s => Array.IndexOf(s.Keys, (long)Of(s.Index)) is >= 0 and var key && Of(s.Result) == Of(s.Items[key]),
            MatrixElementStatement s => Of(s.Result) == s.Cells[(int)(Of(s.Row) + Of(s.Column))],
            AllDifferentStatement s => s.Items.Select(Of).Where(value => value != s.Except).All(new HashSet<Int128>().Add),
            CircuitStatement s => IsTour([.. s.Next.Select(next => (int)Of(next))], s.NodesAreOptional),
            LegStatement s => Of(s.Result) == s.From.Legs[s.From.Node, (int)Of(s.Next)],
            TransitStatement s => s.Next.Index().All(arc => IsHandedOn(s, arc.Index, (int)Of(arc.Item), Of)),
            CardinalityStatement s => s.Values.Index().All(value =>
                Of(s.Totals[value.Index]) == Total(s.Items.Zip(s.Weights), item => Of(item.First) == value.Item ? item.Second : 0)),
            MddStatement s => s.Layers.Zip(s.Items).Aggregate((int?)0, (node, layer) => Next(node, layer.First, Of(layer.Second))) == 0,
            CumulativeStatement s =>
                s.Tasks.All(at => Total(s.Tasks, task => Runs(task, Of(at.Start)) ? Of(task.Demand) : 0) <= Of(s.Capacity)),
            ReservoirStatement s =>
                s.Events.All(at => Total(s.Events, each => Of(each.Time) <= Of(at.Time) ? Of(each.Change) : 0) <= Of(s.Capacity)),
            GraphCanonicalStatement s => Graphs.IsCanonical(Graphs.OfTriangle([.. s.Cells.Select(cell => (long)Of(cell))], s.Order)),
            NoOverlapStatement s => s.Boxes.Index().All(a => s.Boxes.Take(a.Index).All(b => Before(a.Item, b) || Before(b, a.Item))),
            _ => throw new ArgumentException($"{statement} has no meaning here."),
        };
    }

    // Breaks need the drivers, which only the model has.
    private static bool IsHandedOn(TransitStatement s, int from, int to, Func<Affine, Int128> of)
    {
        if (from == to && to < s.Legs.Stops) return s.Absent is null || of(s.Levels[from]) == s.Absent;
        if (to >= s.Legs.Stops && s.Ends is []) return true;
        Int128 slack = of(to < s.Legs.Stops ? s.Levels[to] : s.Ends[to - s.Legs.Stops]) - of(s.Levels[from]) - s.Legs[from, to];
        return s.IsExact ? slack == 0 : slack >= 0;
    }

    private static int? Next(int? node, MddEdge[] layer, Int128 value) =>
        layer.Where(edge => edge.From == node && edge.Value == value).Select(edge => (int?)edge.To).SingleOrDefault();

    private static bool IsTour(int[] next, bool nodesAreOptional)
    {
        int[] visited = [.. Enumerable.Range(0, next.Length).Where(node => !nodesAreOptional || next[node] != node)];
        if (next.Distinct().Count() < next.Length) return false;
        if (visited.Length == 0) return true;
        int length = 1;
        for (int node = next[visited[0]]; node != visited[0]; node = next[node]) length++;
        return length == visited.Length;
    }
}
