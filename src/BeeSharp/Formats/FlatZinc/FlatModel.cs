using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>A FlatZinc file as it is parsed, before any of it enters a <see cref="Model"/>.</summary>
internal sealed class FlatModel
{
    public List<FlatVariable> Variables { get; } = [];

    /// <summary>These are not among the variables, but their parts will be.</summary>
    public List<SetVariable> Sets { get; } = [];

    public List<FlatCall> Constraints { get; } = [];

    public List<FlatOutput> Outputs { get; } = [];

    public (FlatValue Value, bool Maximize, SourceSpan Span)? Objective { get; set; }

    public List<(FlatVariable Variable, FlatValue Value)> WarmStarts { get; } = [];

    public List<SearchStep<FlatVariable>> SearchPlan { get; } = [];
}

/// <summary>A name to print in each solution.</summary>
/// <param name="Name">The name.</param>
/// <param name="Ranges">The index sets of an array; null for a single value.</param>
/// <param name="Cells">The values, the last index running fastest.</param>
internal sealed record FlatOutput(string Name, (long First, long Last)[]? Ranges, FlatVariable[] Cells);

/// <summary>How a call uses its relation.</summary>
internal enum FlatForm : byte
{
    /// <summary>The relation holds.</summary>
    Plain,

    /// <summary>An extra Boolean tells whether it holds.</summary>
    Reified,

    /// <summary>It holds if an extra Boolean does.</summary>
    Implied,
}

/// <summary>A constraint of the file, with arguments of the right types.</summary>
internal sealed class FlatCall(FlatPredicate predicate, FlatForm form, FlatValue[] arguments)
{
    public FlatPredicate Predicate => predicate;

    public FlatValue[] Arguments => arguments;

    public SourceSpan Span { get; set; }

    /// <summary>The variable that this constraint computes from its other arguments, if that is known.</summary>
    public FlatVariable? Defined { get; set; }

    /// <summary>Whether the relation holds in every solution.</summary>
    public bool IsRequired => form == FlatForm.Plain || arguments[^1] is { Type: FlatType.Truth, Number: 1 };

    /// <summary>The arguments, with each array's items in its place.</summary>
    public IEnumerable<FlatValue> Cells => arguments.SelectMany(argument => (argument.Data as FlatArray)?.Items ?? [argument]);

    public IEnumerable<FlatVariable> Variables => Cells.Select(cell => cell.Variable).OfType<FlatVariable>();

    public FlatValue this[int argument] => arguments[argument];

    public IntExpr Int(int argument) => arguments[argument].Int;

    public BoolExpr Bool(int argument) => arguments[argument].Bool;

    public long Number(int argument) => arguments[argument].Number;

    public Domain Set(int argument) => arguments[argument].Set.Domain;

    public SetTerm Term(int argument) => SetTerm.Of(arguments[argument]);

    public FlatValue[] Items(int argument) => arguments[argument].Array.Items;

    public int Length(int argument) => Items(argument).Length;

    public IntExpr[] Ints(int argument) => arguments[argument].Array.Ints;

    public BoolExpr[] Bools(int argument) => arguments[argument].Array.Bools;

    public long[] Numbers(int argument) => arguments[argument].Array.Numbers;

    /// <summary>The plain form of another predicate, for the same relation.</summary>
    public FlatCall As(string other, params FlatValue[] others) =>
        new(FlatPredicate.Find(other)![0].Predicate, FlatForm.Plain, others) { Defined = Defined };

    public bool Defines(int argument) => Defined is not null && arguments[argument].Variable == Defined;

    /// <summary>The constraint as an expression. The compiler recognises <c>variable == expression</c> as a definition.</summary>
    public BoolExpr ToCondition()
    {
        BoolExpr relation = predicate.Meaning(this);
        if (IsRequired) return relation;
        BoolExpr control = arguments[^1].Bool;
        return form == FlatForm.Implied ? control.Implies(relation) : control.Op == Op.Constant ? !relation : control == relation;
    }
}
