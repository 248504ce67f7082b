using System.CommandLine;
using static BeeSharp.Constraints;

namespace BeeSharp.Examples;

/// <summary>Ramsey graphs, and the densest graphs without short cycles. Each isomorphism class is printed once, as graph6.</summary>
internal static class GraphSearch
{
    public static Command Ramsey(TextWriter output)
    {
        Argument<int> clique = new("clique"), independent = new("independent");
        return Create("ramsey", "List the graphs without a clique and an independent set of these sizes.", [clique, independent], output,
            (given, model, graph) =>
            {
                int s = ExampleException.InRange(given.GetValue(clique), 1, 20, "the clique's size");
                int t = ExampleException.InRange(given.GetValue(independent), 1, 20, "the independent set's size");
                model.Add(graph.HasNoClique(s) & graph.Complement().HasNoClique(t));
                return edge => !HasClique(edge, true, s) && !HasClique(edge, false, t);
            });
    }

    public static Command Extremal(TextWriter output) =>
        Create("extremal", "List the graphs with most edges and no cycle of 3 or 4.", [], output, (_, model, graph) =>
        {
            // Two vertices are joined by at most one path of one or two edges.
            int[] vertices = [.. Enumerable.Range(0, graph.Order)];
            foreach (var (u, v) in vertices.SelectMany(vertices.Take, (u, v) => (u, v)))
                model.Add(AtMostOne(vertices.Select(w => graph[u, w] & graph[w, v]).Append(graph[u, v])));
            using (var solver = new Solver(model)) model.Add(graph.Size == solver.Maximize(graph.Size).ObjectiveValues[0]);
            return edge => vertices.All(u => vertices.Take(u).All(v =>
                vertices.Count(w => edge[u, w] && edge[w, v]) <= (edge[u, v] ? 0 : 1)));
        });

    /// <summary><paramref name="state"/> adds the constraints, and returns a check of its own for an adjacency matrix.</summary>
    private static Command Create(string name, string description, Argument[] first, TextWriter output,
        Func<ParseResult, Model, GraphVar, Func<bool[,], bool>> state)
    {
        var order = new Argument<int>("vertices");
        var svg = new Option<string?>("--svg") { Description = "Draw the first graph in this file", HelpName = "FILE" };
        var command = new Command(name, description) { svg };
        foreach (Argument argument in first.Append(order)) command.Add(argument);
        command.SetAction(given =>
        {
            string? target = given.GetValue(svg);
            Svg.CheckTarget(target, input: null);
            var model = new Model();
            GraphVar graph = model.NewGraph("edge", ExampleException.InRange(given.GetValue(order), 1, 60, "the number of vertices"));
            model.Add(GraphCanonical(graph));
            Func<bool[,], bool> isRight = state(given, model, graph);
            foreach (var (index, solution) in model.Solutions().Index())
            {
                ExampleException.Check(isRight(solution[graph.Matrix]), "the graph has no forbidden subgraph");
                output.WriteLine(graph.ToGraph6(solution));
                if (index == 0 && target is not null) File.WriteAllText(target, GraphPicture.Of(solution[graph.Matrix]));
            }
        });
        return command;
    }

    private static bool HasClique(bool[,] edge, bool kind, int size)
    {
        bool Grows(int[] candidates, int missing) => missing == 0 || candidates.Index().Any(each =>
            Grows([.. candidates.Skip(each.Index + 1).Where(other => edge[each.Item, other] == kind)], missing - 1));
        return Grows([.. Enumerable.Range(0, edge.GetLength(0))], size);
    }
}
