using BeeSharp.Compiler;
using BeeSharp.Modeling;
using BeeSharp.Support;
using static BeeSharp.Constraints;

namespace BeeSharp.Problems;

/// <summary>
/// For each symmetry of a problem, the condition that a solution comes no later in a dictionary than its image (Crawford, Ginsberg,
/// Luks and Roy 1996). All use one order of the variables, so the first of any symmetric solutions meets them all. For two rows or
/// columns of a matrix this is their lexicographic order, and for two values it is that one occurs before the other.
/// </summary>
internal sealed class SymmetryBreaker
{
    // Late positions seldom decide, and the conditions should stay small beside the model.
    private const int MostPositions = 200, PositionsPerVariable = 6, LeastAllowance = 4000;

    // Each is as large as the graph.
    private const int MostHeld = 200;

    private readonly Problem problem;
    private readonly ModelTerms terms;
    private readonly ProblemGraph drawing;
    private readonly Automorphisms automorphisms;
    private readonly Dictionary<int, long> valueOfNode;
    private readonly RowSwaps? swaps;

    // In the dictionary's order, each on the side that is to be low.
    private readonly Side[] sides;

    /// <param name="problem">Whose symmetries.</param>
    /// <param name="terms">In which to state the conditions.</param>
    /// <param name="budget">Pays for it.</param>
    /// <param name="swaps">If the problem lacks an order on rows that the conditions must agree with.</param>
    public SymmetryBreaker(Problem problem, ModelTerms terms, Budget budget, RowSwaps? swaps = null)
    {
        this.swaps = swaps;
        bool IsNamed(int variable) => terms.Has(variable) && problem.Domains[variable].Count > 1;
        (this.problem, this.terms, drawing) = (problem, terms, new(problem, IsNamed, budget));
        valueOfNode = drawing.ValueNodes.ToDictionary(pair => pair.Value, pair => pair.Key.Value);

        // Labels that must all differ go first, since interchangeable values then fix them.
        IEnumerable<int> clique = problem.Structure.Countings.Where(counting => counting.ItemsDiffer)
            .Select(distinct => distinct.Items.Select(item => item.Variable).Where(drawing.Labels.IsLabel).ToArray())
            .MaxBy(members => members.Length) ?? [];
        IEnumerable<Side> usual = clique.Order().Concat(problem.Declared).Where(IsNamed).Select(LowSide);
        sides = [.. (swaps?.Sides ?? []).Concat(usual).DistinctBy(side => side.Variable)];
        IEnumerable<int> valueNodes = drawing.ValueNodes.OrderBy(pair => pair.Key).Select(pair => pair.Value);
        automorphisms = new(drawing.Graph, [.. valueNodes, .. sides.Select(side => side.Index)]);
    }

    /// <summary>In the scheduler's units.</summary>
    public long Work => drawing.Graph.Budget.Work;

    /// <summary>The conditions, and between them nulls, at which the caller may pause.</summary>
    public IEnumerable<BoolExpr?> Conditions()
    {
        long allowance = LeastAllowance + (long)PositionsPerVariable * sides.Length;
        foreach (int[]? image in Symmetries().TakeWhile(_ => allowance > 0))
        {
            (IntExpr Own, IntExpr Mapped)[] positions = image is null ? [] : [.. Positions(image).Take(MostPositions)];
            allowance -= positions.Length;
            yield return positions is [] ? null : LexLessOrEqual(positions.Select(pair => pair.Own), positions.Select(pair => pair.Mapped));
        }
    }

    // They are held back until the order of the rows is known to be one of the conditions.
    private IEnumerable<int[]?> Symmetries()
    {
        var held = new Queue<int[]>();
        foreach (int[]? image in automorphisms.Search().TakeWhile(_ => held.Count < MostHeld))
        {
            if (image is not null) held.Enqueue(image);
            if (image is not null && swaps is not null && valueOfNode.Keys.All(node => image[node] == node)) swaps.Observe(image);
            while (held.Count > 0 && swaps?.ExplainOrder != false) yield return held.Dequeue();
            yield return null;
        }
    }

    // True comes first, so that in a matrix of Booleans, as among integers, the first item gets the first place.
    private Side LowSide(int variable) =>
        drawing.Labels.IsLabel(variable) ? Side.Of(variable) : terms.RisingSide(variable).NegatedIf(problem.Domains[variable].Count == 2);

    /// <summary>For each side in turn: two integers that compare as its values in a solution and in the image do.</summary>
    private IEnumerable<(IntExpr, IntExpr)> Positions(int[] image)
    {
        HashSet<int> passed = [];
        foreach (Side side in sides)
        {
            var other = new Side(image[side.Index]);
            if (drawing.Labels.IsLabel(side.Variable))
            {
                if (Renamed(side.Variable, image) is { } position) yield return position;
            }
            else if (other != side && !(image[other.Index] == side.Index && passed.Contains(other.Variable)))
            {
                // The second of two sides that trade places is a tie whenever the first is.
                yield return (FromZero(side), FromZero(other));
            }
            passed.Add(side.Variable);
        }
    }

    // The image gives a label the value that the symmetry maps to the value of the label that it maps it to.
    private (IntExpr, IntExpr)? Renamed(int label, int[] image)
    {
        int other = new Side(image[Side.Of(label).Index]).Variable;
        long Image(long value) => valueOfNode[image[drawing.ValueNodes[(drawing.Labels.ClassOf(label), value)]]];
        (long From, long To)[] moves = [.. problem.Domains[label].Values.Select(value => (Image(value), value))];
        IntExpr own = terms.Of(Side.Of(label)), source = terms.Of(Side.Of(other));
        if (Array.TrueForAll(moves, move => move.From == move.To)) return other == label ? null : (own, source);

        IntExpr IsAmong(IEnumerable<(long From, long To)> some) => Any(some.Select(move => source == move.From)).ToInt();
        if (other == label) return (IsAmong(moves.Where(move => move.To < move.From)), IsAmong(moves.Where(move => move.To > move.From)));
        return (own, moves.Aggregate((IntExpr)moves[0].To, (rest, move) => If(source == move.From, move.To, rest)));
    }

    private IntExpr FromZero(Side side) => terms.Of(side) - side.MinIn(problem.Domains[side.Variable]);
}
