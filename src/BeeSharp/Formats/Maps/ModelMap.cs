using BeeSharp.Compiler;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;

namespace BeeSharp.Formats.Maps;

/// <summary>
/// The map that <c>bee compile</c> writes. It carries the model's text, so that a decoded solution can be checked and printed.
/// </summary>
internal sealed class ModelMap(string name, ModelSource source, CompileOptions options, long variableCount, IReadOnlyList<MapEntry> entries)
{
    private const string Kind = "map";
    private const int Version = 1;

    public ModelSource Source => source;

    public static void Write(Stream stream, ModelSource source, Model model, CompileOptions options, CompiledModel compiled) =>
        RecordWriter.WriteFile(stream, Kind, Version, records =>
        {
            records.Write("variables", compiled.Cnf.VariableCount);
            records.Write("options", string.Join(' ', Words(options)));
            foreach (IVariable variable in compiled.IsRefuted ? [] : model.Variables)
            {
                var (offset, terms) = compiled.BitsOf(variable);
                records.Write("bits", terms.SelectMany(term => new[] { term.Weight, term.Literal }).Prepend(offset));
            }
            (source with { Invented = model.Invented }).WriteTo(records);
        });

    public static ModelMap Read(TextReader input, string name)
    {
        var records = new RecordReader(input, name, Kind, Version);
        long count = records.Number(records.Required("variables"));
        CompileOptions options = Options(records.Required("options").Split(' '));
        List<MapEntry> entries = [];
        while (records.OptionalNumbers("bits") is { } numbers)
        {
            if (numbers.Length % 2 == 0) throw records.Mistake("the file is damaged: a weight lacks its literal");
            entries.Add(new(numbers[0], [.. numbers[1..].Chunk(2).Select(pair => (pair[0], Literal(pair[1])))]));
        }
        var source = ModelSource.ReadFrom(records, $"{name} (its model)");
        records.End();
        return new(name, source, options, count, entries);

        int Literal(long number) => number is not (0 or < -int.MaxValue or > int.MaxValue) && Math.Abs(number) <= count
            ? (int)number
            : throw records.Mistake($"the file is damaged: the formula has no literal {number}");
    }

    /// <summary>The solution of <paramref name="model"/>, which is <see cref="Source"/> parsed, that the assignment stands for.</summary>
    /// <exception cref="BeeException">It stands for none.</exception>
    public Solution Decode(Model model, Assignment assignment, CancellationToken cancellation)
    {
        if (assignment.Literals.FirstOrDefault(literal => Math.Abs((long)literal) > variableCount) is not 0 and var stranger)
            throw Wrong($"it has the literal {stranger}, but the formula has only {variableCount} variables");
        if (entries.Count != model.Variables.Count) throw Wrong("the model was refuted while compiling");

        long[] printed = [.. entries.Select(entry => (long)Int128.Clamp(entry.ValueIn(assignment), long.MinValue, long.MaxValue))];
        if (printed.Length < model.AllVariables.Count && Recompiled(model, assignment, cancellation) is { } whole
            && model.Variables.Select(whole.ValueOf).SequenceEqual(printed))
            return whole;

        var verdict = SolutionCheck.Of(model, [.. model.Variables.Zip(printed)], cancellation);
        return verdict.Solution ?? throw Wrong(verdict switch
        {
            { OutOfDomain: [var (variable, value), ..] } => $"{variable.Name} = {value} is outside its domain",
            { Broken: [{ Origin.IsKnown: true } broken, ..] } => $"it breaks the constraint on line {broken.Origin.Line} of the model",
            _ => "it breaks the model's constraints",
        });
    }

    private static IEnumerable<string> Words(CompileOptions options) =>
    [
        $"simplify={options.Simplify}", $"xor={options.NativeXor}", $"alldifferent={options.AllDifferent}", $"sums={options.Sums}",
        $"atmostone={options.AtMostOne}", $"integers={options.Integers}",
        $"without={(int)options.Without}", $"memory={options.MemoryLimit}",
        .. options.BreaksSymmetry ? ["symmetry=True"] : Array.Empty<string>(),
    ];

    /// <summary>The options only speed up the check, so those that this release does not know are passed over.</summary>
    private static CompileOptions Options(string[] words) => words.Aggregate(new CompileOptions(), (options, word) => word.Split('=') switch
    {
        ["simplify", var text] when bool.TryParse(text, out bool value) => options with { Simplify = value },
        ["xor", var text] when bool.TryParse(text, out bool value) => options with { NativeXor = value },
        ["symmetry", var text] when bool.TryParse(text, out bool value) => options with { BreaksSymmetry = value },
        ["alldifferent", var text] => options with { AllDifferent = Choice<AllDifferentEncoding>(text) },
        ["sums", var text] => options with { Sums = Choice<SumEncoding>(text) },
        ["atmostone", var text] => options with { AtMostOne = Choice<AtMostOneEncoding>(text) },
        ["integers", var text] => options with { Integers = Choice<IntegerEncoding>(text) },
        ["without", var text] when int.TryParse(text, out int value) => options with { Without = (Technique)value },
        ["memory", var text] when long.TryParse(text, out long value) && value > 0 => options with { MemoryLimit = value },
        _ => options,
    });

    private static T Choice<T>(string text) where T : struct, Enum =>
        Enum.TryParse(text, out T value) && Enum.IsDefined(value) ? value : default;

    /// <summary>
    /// Searching for the hidden variables could be as hard as the model. Compiling it again gives the same formula,
    /// and with that their values are read off the assignment. Null if that fails, as it may with a map from another release.
    /// </summary>
    private Solution? Recompiled(Model model, Assignment assignment, CancellationToken cancellation)
    {
        try
        {
            CompiledModel compiled = model.Compile(options, cancellation);
            return compiled.Cnf.VariableCount == variableCount ? compiled.Decode(assignment.Literals) : null;
        }
        catch (BeeException)
        {
            return null;
        }
    }

    private SolverException Wrong(string reason) => new($"the assignment is not a solution of the model in '{name}': {reason}");
}
