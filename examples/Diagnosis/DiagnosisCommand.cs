using System.CommandLine;

namespace BeeSharp.Examples;

internal static class DiagnosisCommand
{
    public static Command Create(TextWriter output)
    {
        var bench = new Argument<string>("circuit") { Description = "A .bench file" };
        var observed = new Argument<string[]>("observation")
        {
            Description = "The input bits and the output bits, such as 10110 01, or a file with such a pair on each line",
            Arity = new(1, 2),
        };
        var all = new Option<bool>("--all") { Description = "Print every smallest diagnosis" };
        var command = new Command("diagnose", "Find the fewest faulty gates that explain what a circuit did.") { bench, observed, all };
        command.SetAction(given =>
        {
            Netlist circuit = NetlistReader.Read(given.GetRequiredValue(bench));
            string[] words = given.GetRequiredValue(observed);
            List<Word[]> lines = words is [var file] ? Word.ReadLines(file) : [[new(words[0], "inputs"), new(words[1], "outputs")]];
            Observation[] observations = [.. lines.Select(line => line is [var inputs, var outputs]
                ? Observation.Parse(circuit, inputs, outputs)
                : throw line[^1].Error("expected the input bits, a blank and the output bits"))];

            foreach (var (line, seen) in lines.Zip(observations))
            {
                if (lines.Count > 1) output.WriteLine($"# {line[0].Text} {line[1].Text}");
                if (given.GetValue(all)) Print(circuit, Diagnoser.All(circuit, seen), output);
                else Print(circuit, Diagnoser.One(circuit, seen) is { } one ? [one] : [], output);
            }
        });
        return command;
    }

    private static void Print(Netlist circuit, IEnumerable<int[]> diagnoses, TextWriter output)
    {
        foreach (int[]? faulty in diagnoses.DefaultIfEmpty())
        {
            output.WriteLine(faulty switch
            {
                null => "No faulty gates explain this.",
                [] => "0 faulty",
                _ => $"{faulty.Length} faulty: {string.Join(' ', faulty.Order().Select(gate => circuit.Gates[gate].Name))}",
            });
        }
    }
}
