namespace BeeSharp.Statements;

/// <summary>The items spell a path through the layers, from node 0.</summary>
internal sealed record Diagram(Affine[] Items, DiagramEdge[][] Layers);

/// <summary>Taken, if the clauses have such an atom, holds when the path leads from the one node to the other.</summary>
internal readonly record struct DiagramEdge(int From, long Value, int To, Atom? Taken);
