using BeeSharp.Modeling;

namespace BeeSharp.Formats;

/// <summary>A model as a file states it, with what only that file's format knows: how to quote it and how to print its solutions.</summary>
internal abstract class ModelFile(string name, Model model)
{
    public string Name => name;

    public Model Model => model;

    public IReadOnlyList<Diagnostic> Warnings { get; init; } = [];

    /// <summary>How many solutions the file asks for; null for all.</summary>
    public long? SolutionLimit { get; init; } = 1;

    /// <summary>Whether the reader had to invent a bound, so that an exhausted search proves nothing about the file.</summary>
    public bool HasInventedBounds { get; init; }

    /// <summary>The text at <paramref name="span"/> as it was written.</summary>
    public abstract string Quote(SourceSpan span);

    /// <summary>The values that the last solution in <paramref name="text"/> gives; some may be missing or out of their domains.</summary>
    /// <exception cref="InputException">The text has mistakes, or no solution.</exception>
    public abstract IReadOnlyList<(IVariable Variable, long Value)> ReadSolution(string text, string name);

    /// <summary>
    /// Writes the lines of one solution, without the separator. <paramref name="valueOf"/> is asked for <see cref="Model.Variables"/> only.
    /// </summary>
    public abstract void WriteSolution(TextWriter output, Func<IVariable, long> valueOf);
}
