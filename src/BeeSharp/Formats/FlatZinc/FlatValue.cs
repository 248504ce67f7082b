using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>What a value is. A parameter's type is the set of kinds that it allows.</summary>
[Flags]
internal enum FlatType
{
    Number = 1 << 0,
    IntVariable = 1 << 1,
    Truth = 1 << 2,
    BoolVariable = 1 << 3,
    Set = 1 << 4,
    Float = 1 << 5,
    Array = 1 << 6,
    SetVariable = 1 << 7,
    FloatVariable = 1 << 8,
    FloatSet = 1 << 9,

    Int = Number | IntVariable,
    Bool = Truth | BoolVariable,
    Numbers = Array | Number,
    Ints = Array | Int,
    Bools = Array | Bool,
    AnySet = Set | SetVariable,
    AnySets = Array | AnySet,
    Real = Number | Float | FloatVariable,
    Reals = Array | Real,
    Floats = Numbers | Float,
}

/// <summary>A constant, a variable, a set or an array.</summary>
/// <param name="Type">For an array, also the kinds of all its items.</param>
/// <param name="Number">The value of a constant; 0 or 1 for a Boolean.</param>
/// <param name="Data">A variable, set, array, <see cref="Formats.Fraction"/> or <see cref="FloatDomain"/>.</param>
internal readonly record struct FlatValue(FlatType Type, long Number = 0, object? Data = null)
{
    private static readonly IntExpr[] SmallNumbers = [.. Enumerable.Range(sbyte.MinValue, 256).Select(number => (IntExpr)number)];

    public FlatVariable? Variable => Data as FlatVariable;

    public FlatArray Array => (FlatArray)Data!;

    public FlatSet Set => (FlatSet)Data!;

    public Fraction Fraction => Data as Fraction ?? Number;

    public IntExpr Int => Variable is { } variable ? (IntExpr)variable.Declared
        : Number is >= sbyte.MinValue and <= sbyte.MaxValue ? SmallNumbers[Number - sbyte.MinValue]
        : Number;

    public BoolExpr Bool => Variable is { } variable ? (BoolExpr)variable.Declared : Number != 0;

    public static FlatValue Of(long number) => new(FlatType.Number, number);

    public static FlatValue Of(FlatVariable variable) => new(variable.Type, Data: variable);

    public static FlatValue Of(FlatValue[] items)
    {
        FlatType type = FlatType.Array;
        foreach (FlatValue item in items) type |= item.Type;
        return new(type, Data: new FlatArray(items));
    }

    public bool Fits(FlatType parameter) => (Type & ~parameter) == 0 && (Type & FlatType.Array) == (parameter & FlatType.Array);

    public static string Describe(FlatType type)
    {
        (string one, string many) = (type & ~FlatType.Array) switch
        {
            0 => ("", "nothing"),
            FlatType.Number => ("an integer constant", "integer constants"),
            FlatType.IntVariable => ("an integer variable", "integer variables"),
            FlatType.Int => ("an integer", "integers"),
            FlatType.Truth => ("a Boolean constant", "Boolean constants"),
            FlatType.BoolVariable => ("a Boolean variable", "Boolean variables"),
            FlatType.Bool => ("a Boolean", "Booleans"),
            FlatType.Set => ("a constant set", "constant sets"),
            FlatType.SetVariable => ("a set variable", "set variables"),
            FlatType.AnySet => ("a set", "sets"),
            FlatType.FloatSet => ("a set of floats", "sets of floats"),
            FlatType.Float or (FlatType.Float | FlatType.Number) => ("a float constant", "float constants"),
            FlatType.FloatVariable => ("a float variable", "float variables"),
            FlatType.Real or (FlatType.Float | FlatType.FloatVariable) => ("a float", "floats"),
            _ => ("", "mixed types"),
        };
        return type.HasFlag(FlatType.Array) ? $"an array of {many}" : one;
    }
}

/// <summary>An array. Many constraints may share a named one, so each view of it is made once.</summary>
internal sealed class FlatArray(FlatValue[] items)
{
    private long[][]? rows;

    public FlatValue[] Items => items;

    public long[] Numbers => field ??= Array.ConvertAll(items, item => item.Number);

    public IntExpr[] Ints => field ??= Array.ConvertAll(items, item => item.Int);

    public BoolExpr[] Bools => field ??= Array.ConvertAll(items, item => item.Bool);

    public long[][] Rows(int width) => rows = rows is [var first, ..] && first.Length == width ? rows : [.. Numbers.Chunk(width)];
}

/// <summary>A set of integers, which may run on without end in either direction.</summary>
/// <param name="Domain">The part within the supported range.</param>
/// <param name="Hull">From its least to its greatest value.</param>
internal sealed record FlatSet(Domain Domain, Interval Hull)
{
    public static FlatSet Everything { get; } = new(Domain.Range(-Domain.Limit, Domain.Limit), Interval.Everything);

    public static FlatSet Of(Domain domain) => new(domain, domain.IsEmpty ? Interval.Empty : new(domain.Min, domain.Max));

    public bool IsBounded => Hull.IsInRange;

    public FlatSet Intersect(FlatSet other) => new(Domain.Intersect(other.Domain), Hull.Intersect(other.Hull));

    public FlatSet Union(FlatSet other) => new(Domain.OfRanges([.. Domain.Ranges, .. other.Domain.Ranges]), Hull.Union(other.Hull));
}
