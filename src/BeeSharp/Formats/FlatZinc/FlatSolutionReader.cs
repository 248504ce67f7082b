using System.Text.RegularExpressions;
using BeeSharp.Compiler;
using BeeSharp.Formats.Maps;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>Reads solutions as FlatZinc solvers print them: a line for each output, and dashes after each solution.</summary>
internal sealed partial class FlatSolutionReader(IEnumerable<FlatOutput> outputs, string name)
{
    private readonly ILookup<string, FlatOutput> byName = outputs.ToLookup(output => output.Name);
    private int lineNumber;
    private string line = "";

    public List<(IVariable, long)> ReadLast(string text)
    {
        Dictionary<IVariable, long>? closed = null;
        Dictionary<IVariable, long> open = [];
        foreach (string next in text.Split('\n'))
        {
            (lineNumber, line) = (lineNumber + 1, next.Trim());
            if (line.StartsWith("-----", StringComparison.Ordinal)) (closed, open) = (open, []);
            else if (line is not ("" or ['%' or '=', ..])) ReadLine(open);
        }
        Dictionary<IVariable, long> last = (open.Count > 0 ? open : closed)
            ?? throw new InputException(new Diagnostic(name, default, isError: true, "there is no solution here"));
        return [.. last.Select(pair => (pair.Key, pair.Value))];
    }

    private void ReadLine(Dictionary<IVariable, long> values)
    {
        Match match = Assignment().Match(line);
        if (!match.Success) throw Mistake("expected 'name = value;'");
        string printed = match.Groups["name"].Value;
        FlatVariable[] cells = byName[printed].FirstOrDefault()?.Cells ?? throw Mistake($"the model prints no variable '{printed}'");
        string[] words = [.. Cell().Matches(match.Groups["values"].Value).Select(cell => cell.Value.Trim()).Where(word => word != "")];
        if (words.Length != cells.Length) throw Mistake($"'{printed}' takes {cells.Length} values, but has {words.Length}");
        foreach (var (part, value) in cells.Zip(words).SelectMany(pair => pair.First.Parts.Zip(Parse(pair.First, pair.Second))))
        {
            var variable = (IVariable)part.Declared;
            if (!values.TryAdd(variable, value) && values[variable] != value) throw Mistake($"'{variable.Name}' already has another value");
        }
    }

    private long[] Parse(FlatVariable cell, string word)
    {
        try
        {
            return cell.Parse(word);
        }
        catch (FormatException mistake)
        {
            throw Mistake(mistake.Message);
        }
    }

    private InputException Mistake(string message) =>
        new(new Diagnostic(name, new SourceSpan(lineNumber, 1, 0, line.Length), isError: true, message, line));

    [GeneratedRegex(@"^(?<name>\w+)\s*=\s*(array\d+d\([^\[]*\[(?<values>[^\]]*)\]\)|\[(?<values>[^\]]*)\]|(?<values>[^\[;]+))\s*;?$")]
    private static partial Regex Assignment();

    [GeneratedRegex(@"(\{[^{}]*\}|[^,])+")]
    private static partial Regex Cell();
}
