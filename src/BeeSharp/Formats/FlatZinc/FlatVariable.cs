using System.Globalization;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>A variable of the file: an integer, or a Boolean if it has no values. It enters the model once the file is read.</summary>
internal class FlatVariable(string name, FlatSet? values, SourceSpan span)
{
    public string Name { get; set; } = name;

    public SourceSpan Span => span;

    public virtual FlatType Type { get; } = values is null ? FlatType.BoolVariable : FlatType.IntVariable;

    public bool IsBool => Type == FlatType.BoolVariable;

    public FlatSet Values { get; set; } = values ?? FlatSet.Everything;

    public bool IsOutput { get; set; }

    /// <summary>Whether some constraint is annotated as its definition.</summary>
    public bool IsDefined { get; set; }

    public Expr Declared { get => field ?? throw new InvalidOperationException($"'{Name}' is not declared yet."); set; }

    /// <summary>The model's variables that stand for it.</summary>
    public virtual IReadOnlyList<FlatVariable> Parts => [this];

    /// <summary>The constraints without which its parts could not hold all of its values.</summary>
    public virtual IReadOnlyList<FlatCall> Premises => [];

    public virtual void Write(TextWriter output, Func<FlatVariable, long> valueOf) =>
        output.Write(Solution.Show((IVariable)Declared, valueOf(this)));

    /// <summary>What its parts are if it is printed so.</summary>
    /// <exception cref="FormatException">The text is no such value.</exception>
    public virtual long[] Parse(string text) => IsBool
        ? [text switch { "true" => 1, "false" => 0, _ => throw new FormatException("expected true or false") }]
        : [ParseInteger(text)];

    protected static long ParseInteger(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value)
            ? value
            : throw new FormatException("expected an integer");
}
