using BeeSharp.Engines.LocalSearch;
using BeeSharp.Engines.Propagation;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

internal readonly record struct Rectangle(Affine X, Affine Y, Affine Width, Affine Height)
{
    public Affine[] Operands => [X, Y, Width, Height];

    public Rectangle Transposed() => new(Y, X, Height, Width);
}

/// <summary>Of any two boxes, one ends before the other begins, across or down. Sizes may be 0 or negative.</summary>
internal sealed record NoOverlapStatement(Rectangle[] Boxes) : Statement, IPropagated, ILinearized, IMeasured
{
    public bool AddsAtoms => true;

    public override void Visit(Scope scope) => scope.Add(Role.Amount, [.. Boxes.SelectMany(box => box.Operands)]);

    public override void Draw(ProblemGraph graph)
    {
        int node = graph.Ordered(this, []);
        foreach (Rectangle box in Boxes) graph.Part(node, box.Operands);
    }

    public void Load(Loader loader)
    {
        if (Boxes.Length < 2) return;
        Rectangle[] boxes = [.. Boxes.Select(b => new Rectangle(loader.Of(b.X), loader.Of(b.Y), loader.Of(b.Width), loader.Of(b.Height)))];
        if (2L * boxes.Length * boxes.Length <= loader.Orders.MaxPairs) AddPairs(loader.Orders, boxes);
        else loader.Engine.Add(new NoOverlapPropagator(boxes), 6 * boxes.Length);

        Rectangle[] solid = Array.FindAll(boxes, box => loader.Trail.Min(box.Width) >= 0 && loader.Trail.Min(box.Height) >= 0);
        if (solid.Length <= 2) return;
        AddProjection(loader, solid);
        AddProjection(loader, Array.ConvertAll(solid, box => box.Transposed()));
    }

    // Rows over positions say next to nothing of overlaps.
    public void AddRows(Linearization lp) { }

    public void AddInvariants(Network network, Func<int, bool> defines) => NoOverlapInvariant.AddAll(network, this);

    private static void AddPairs(OrderLoader orders, Rectangle[] boxes)
    {
        Affine[] rights = Array.ConvertAll(boxes, box => orders.EndOf(box.X, box.Width));
        Affine[] tops = Array.ConvertAll(boxes, box => orders.EndOf(box.Y, box.Height));
        for (int j = 0; j < boxes.Length; j++)
            for (int i = 0; i < j; i++)
                orders.AddOneOrder([], (rights[i], boxes[j].X), (rights[j], boxes[i].X), (tops[i], boxes[j].Y), (tops[j], boxes[i].Y));
    }

    // Seen along one axis, the boxes are tasks that share the extent of the other.
    private static void AddProjection(Loader loader, Rectangle[] boxes)
    {
        Trail trail = loader.Trail;
        Affine extent = Affine.Constant(boxes.Max(box => trail.Max(box.Y) + trail.Max(box.Height)) - boxes.Min(box => trail.Min(box.Y)));
        IEnumerable<Activity> tasks = from box in boxes where trail.Max(box.Width) > 0 select new Activity(box.X, box.Width, box.Height);
        new ResourceLoader(loader).AddRedundant(tasks, extent);
        foreach (Rectangle box in boxes) loader.Engine.Brancher.Lead(box.X.Variable);
    }
}
