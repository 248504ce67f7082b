using System.CommandLine;

namespace BeeSharp.Examples;

internal static class LabellingCommand
{
    public static Command Create(TextWriter output)
    {
        var file = new Argument<string?>("edges") { Description = "A file with two vertex names a line", Arity = ArgumentArity.ZeroOrOne };
        var complete = new Option<int?>("--complete") { Description = "Label the complete graph on N vertices instead", HelpName = "N" };
        var magic = new Option<int?>("--magic") { Description = "The magic constant; by default, any", HelpName = "K" };
        var svg = new Option<string?>("--svg") { Description = "Draw the labelling in this file", HelpName = "FILE" };
        var command = new Command("vmtl", "Find a vertex-magic total labelling of a graph.") { file, complete, magic, svg };
        command.SetAction(given =>
        {
            string? edges = given.GetValue(file), drawing = given.GetValue(svg);
            Svg.CheckTarget(drawing, edges);
            MagicLabelling problem = (edges, given.GetValue(complete)) switch
            {
                (not null, null) => new(Graph.Read(edges), given.GetValue(magic)),
                (null, { } n) => MagicLabelling.OfComplete(ExampleException.InRange(n, 1, 50, "--complete"), given.GetValue(magic)),
                _ => throw new ExampleException("give either a file of edges or --complete N"),
            };
            Solve(problem, drawing, output);
        });
        return command;
    }

    private static void Solve(MagicLabelling problem, string? drawing, TextWriter output)
    {
        if (problem.Model.Solve().Solution is not { } solution)
        {
            output.WriteLine("There is no such labelling.");
            return;
        }
        var (graph, labels, magic) = (problem.Graph, solution[problem.Labels], solution[problem.Magic]);
        ExampleException.Check(MagicLabelling.IsMagic(graph, labels, magic), "each label is used once and all sums are equal");

        string[] elements = [.. graph.Vertices, .. graph.Edges.Select(edge => $"{graph.Vertices[edge.From]} {graph.Vertices[edge.To]}")];
        output.WriteLine($"magic constant {magic}");
        foreach (var (element, label) in elements.Zip(labels)) output.WriteLine($"{element} = {label}");
        if (drawing is not null) File.WriteAllText(drawing, Drawing.Of(graph, labels, magic));
    }
}
