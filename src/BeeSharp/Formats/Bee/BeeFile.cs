using BeeSharp.Modeling;

namespace BeeSharp.Formats.Bee;

/// <summary>A model in the .bee language, with its text.</summary>
internal sealed class BeeFile : ModelFile
{
    private BeeFile(string text, string name, Model model) : base(name, model) => Text = text;

    /// <summary>The text that every <see cref="SourceSpan"/> of the model points into.</summary>
    public string Text { get; }

    /// <summary>Reads text as <see cref="TextInput"/> gives it.</summary>
    /// <exception cref="InputException">The file has mistakes; it lists them all, with the warnings.</exception>
    public static BeeFile Read(string text, string name, CancellationToken cancellation = default)
    {
        var source = new BeeSource(text, name);
        var reader = new BeeReader(source, cancellation);
        reader.ReadAll();
        return new(text, name, reader.Model) { Warnings = source.Finish(), SolutionLimit = reader.SolutionLimit };
    }

    /// <summary>
    /// A name as the original tools print it: <c>a[3]</c> is <c>nth(3,a)</c>, and <c>a[3][4]</c> is <c>nth(4,nth(3,a))</c>.
    /// </summary>
    public static string NthSpelling(string name)
    {
        if (!name.EndsWith(']') || !BeeLexer.IsName(name)) return name;
        string[] parts = name.Split(['[', ']'], StringSplitOptions.RemoveEmptyEntries);
        return string.Concat(parts.Skip(1).Reverse().Select(index => $"nth({index},")) + parts[0] + new string(')', parts.Length - 1);
    }

    public override IReadOnlyList<(IVariable Variable, long Value)> ReadSolution(string text, string name) =>
        new BeeAssignmentReader(new(text, name), Model).ReadLast();

    public override string Quote(SourceSpan span) => Text.Substring(span.Start, span.Length);

    public override void WriteSolution(TextWriter output, Func<IVariable, long> valueOf)
    {
        foreach (IVariable variable in Model.Variables) output.WriteLine($"{variable.Name} = {Solution.Show(variable, valueOf(variable))}");
    }
}
