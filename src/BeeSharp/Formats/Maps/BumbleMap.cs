using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using BeeSharp.Compiler;
using BeeSharp.Engines.Lp;
using BeeSharp.Engines.Sat;
using BeeSharp.Formats.Bee;

namespace BeeSharp.Formats.Maps;

/// <summary>
/// The CNF and the map as BumbleBEE writes them. Variable 1 of its CNF is the constant true,
/// and an integer has a literal for each unit step above its minimum, repeated across a hole.
/// </summary>
internal sealed partial class BumbleMap
{
    /// <summary>The most literals in one map. A wide hole costs the formula nothing, but this notation spells it out.</summary>
    public const long MostLiterals = 1 << 24;

    private const string LastLine = "end_bee_map.";
    private const int True = 1, BufferSize = 1 << 16;

    private readonly List<(string Name, string Kind, long Min, int[] Literals)> entries = [];
    private readonly string fileName;

    private BumbleMap(string fileName) => this.fileName = fileName;

    public static void WriteCnf(Stream stream, Cnf cnf)
    {
        using StreamWriter output = Writer(stream);
        output.Write($"p cnf {cnf.VariableCount + 1} {cnf.ClauseCount + 1}\n{True} 0\n");
        Span<char> digits = stackalloc char[12];
        foreach (int literal in cnf.Literals)
        {
            Shifted(literal).TryFormat(digits, out int length, provider: CultureInfo.InvariantCulture);
            digits[length] = literal == 0 ? '\n' : ' ';
            output.Write(digits[..(length + 1)]);
        }
    }

    /// <summary>Needs a model that was compiled with <see cref="CompileOptions.OrderBitsForAll"/>.</summary>
    public static void Write(Stream stream, Model model, CompiledModel compiled)
    {
        using StreamWriter output = Writer(stream);
        long room = MostLiterals;
        foreach (IVariable variable in model.Variables)
        {
            string name = BeeFile.NthSpelling(variable.Name);
            var (min, bits) = compiled.BitsOf(variable);
            if (variable is BoolVar)
            {
                output.Write($"({name},bool,{(bits is [var bit] ? Shifted(bit.Literal) : min == 1 ? True : -True)}).\n");
                continue;
            }
            if ((room -= bits.Sum(bit => bit.Weight)) < 0)
            {
                throw new LimitException(
                    $"'{variable.Name}' takes BumbleBEE's map past the limit of {MostLiterals} literals; use 'bee compile'")
                {
                    Origin = variable.Declaration.Origin,
                };
            }
            IEnumerable<int> steps = bits.SelectMany(bit => Enumerable.Repeat(Shifted(bit.Literal), (int)bit.Weight));
            output.Write($"({name},int,order(min({min}),[{string.Join(',', steps)}])).\n");
        }
        output.Write(LastLine + "\n");
    }

    public static BumbleMap Read(TextReader input, string name)
    {
        var map = new BumbleMap(name);
        int number = 0;
        while (input.ReadLine() is { } line)
        {
            number++;
            string text = string.Concat(line.Split('%')[0].Split([' ', '\t']));
            if (text == LastLine) return map;
            if (text.Length == 0) continue;
            if (Entry().Match(text) is not { Success: true, Groups: var parts })
                throw Mistake(
                    text.StartsWith("pcnf", StringComparison.Ordinal) ? "this is a CNF, not its map" : "this is not a line of a map");
            string literals = parts["literals"].Value;
            map.entries.Add((
                parts["name"].Value,
                parts["kind"].Value,
                parts["min"].Success ? Number(parts["min"].Value, Domain.Limit) : 0,
                literals.Length == 0 ? [] : Array.ConvertAll(literals.Split(','), Literal)));
        }
        throw Mistake($"the map is cut short: its last line, '{LastLine}', is missing");

        int Literal(string text) =>
            Number(text, int.MaxValue) is not 0 and var literal ? (int)literal : throw Mistake("0 is not a literal");

        long Number(string text, long limit) =>
            long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) && value >= -limit
                && value <= limit
                ? value
                : throw Mistake($"expected a number from -{limit} to {limit}");

        InputException Mistake(string message) => new(new Diagnostic(name, new(number, 1, 0, 0), isError: true, message));
    }

    /// <summary>A <c>name = value</c> line for each variable. The map holds no constraints, so only the bits can be checked.</summary>
    public string Decode(Assignment assignment)
    {
        var lines = new StringBuilder();
        foreach (var (name, kind, min, literals) in entries)
        {
            bool[] bits = Array.ConvertAll(literals, literal => Math.Abs(literal) == True ? literal > 0 : assignment.Holds(literal));
            int count = bits.AsSpan().Count(true), last = Array.LastIndexOf(bits, true);
            if (kind == "direct" ? count != 1 : last != count - 1)
                throw new SolverException($"the assignment does not belong to the map '{fileName}': the bits of '{name}' spell no value");
            lines.Append(CultureInfo.InvariantCulture, $"{name} = ");
            if (kind == "bool") lines.Append(bits[0] ? "true" : "false");
            else lines.Append(min + (kind == "direct" ? last : count));
            lines.Append('\n');
        }
        return lines.ToString();
    }

    private static int Shifted(int literal) => literal + Math.Sign(literal);

    private static StreamWriter Writer(Stream stream) => new(stream, new UTF8Encoding(false), BufferSize, leaveOpen: true);

    // The name stops at the first type, so that matching is linear whatever the line holds.
    [GeneratedRegex("""
        ^\( (?>(?<name>.+?) , (?=bool,-?[0-9]|int,(order|direct)\(min))
        ( (?<kind>bool) , (?<literals>-?[0-9]+)
        | int, (?<kind>order|direct) \(min\( \(?(?<min>-?[0-9]+)\)? \), \[ (?<literals>[-0-9,]*) \]\) )
        \)\.$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Entry();
}
