using System.Runtime.CompilerServices;
using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>An integer expression. Arithmetic is exact and never wraps.</summary>
/// <remarks>
/// A division by zero or an index out of range has no value. The nearest comparison or constraint around it is then false,
/// so <c>6 / d == 3</c> is false where d is 0, and its negation is true.
/// </remarks>
public class IntExpr : Expr
{
    private static readonly long[] Plus = [1, 1, 0], Minus = [1, -1, 0];

    internal IntExpr(Op op, Expr[] operands, object? data = null) : base(op, operands, data)
    {
        Bounds = Bounds.Of(this);
        IsPartial = op switch
        {
            Op.Divide or Op.Remainder => Int(1).Bounds.Contains(0),
            Op.Power => Int(0).Bounds.Contains(0) && Int(1).Bounds.Min < 0,
            Op.Element => Int(0).Bounds.Min < 0 || Int(0).Bounds.Max >= operands.Length - 1,
            Op.Min or Op.Max => operands.Length == 0,
            _ => false,
        } || Array.Exists(operands, operand => operand is IntExpr { IsPartial: true });
    }

    private protected IntExpr(Op leaf, Bounds bounds, Model? owner) : base(leaf, [], null, owner) => Bounds = bounds;

    /// <summary>Holds every value that the expression takes while each variable in it lies in its declared domain.</summary>
    /// <remarks>No constraint enters into it. A variable that the compiler replaces by its definition counts with its own domain.</remarks>
    internal Bounds Bounds { get; }

    /// <summary>Whether the expression may lack a value while each variable in it lies in its declared domain.</summary>
    internal bool IsPartial { get; }

    /// <summary>The value of a constant.</summary>
    internal long Value => Bounds.Min;

    /// <summary>A constant.</summary>
    /// <exception cref="LimitException">The value is past <see cref="Domain.Limit"/>.</exception>
    public static implicit operator IntExpr(long value) => new(Op.Constant, new Bounds(Domain.Checked(value), value), null);

    /// <summary>The sum.</summary>
    public static IntExpr operator +(IntExpr left, IntExpr right) => new(Op.Sum, [left, right], Plus);

    /// <summary>The difference.</summary>
    public static IntExpr operator -(IntExpr left, IntExpr right) => new(Op.Sum, [left, right], Minus);

    /// <summary>The opposite.</summary>
    public static IntExpr operator -(IntExpr value) => Scaled(value, -1);

    /// <summary>The product.</summary>
    public static IntExpr operator *(IntExpr left, IntExpr right) =>
        left is { Op: Op.Constant } ? Scaled(right, left.Value)
        : right is { Op: Op.Constant } ? Scaled(left, right.Value)
        : new(Op.Times, [left, right]);

    /// <summary>The quotient, rounded toward zero as in C#.</summary>
    public static IntExpr operator /(IntExpr left, IntExpr right) => new(Op.Divide, [left, right]);

    /// <summary>The remainder, with the sign of the dividend as in C#.</summary>
    public static IntExpr operator %(IntExpr left, IntExpr right) => new(Op.Remainder, [left, right]);

    /// <summary>The constraint that both are equal.</summary>
    public static BoolExpr operator ==(IntExpr left, IntExpr right) => new(Op.Equal, [left, right]);

    /// <summary>The constraint that they differ.</summary>
    public static BoolExpr operator !=(IntExpr left, IntExpr right) => new(Op.NotEqual, [left, right]);

    /// <summary>The constraint that the left is at most the right.</summary>
    public static BoolExpr operator <=(IntExpr left, IntExpr right) => new(Op.LessOrEqual, [left, right]);

    /// <summary>The constraint that the left is at least the right.</summary>
    public static BoolExpr operator >=(IntExpr left, IntExpr right) => new(Op.LessOrEqual, [right, left]);

    /// <summary>The constraint that the left is less than the right.</summary>
    public static BoolExpr operator <(IntExpr left, IntExpr right) => new(Op.Less, [left, right]);

    /// <summary>The constraint that the left is greater than the right.</summary>
    public static BoolExpr operator >(IntExpr left, IntExpr right) => new(Op.Less, [right, left]);

    /// <summary>The operator <c>==</c> by name, for F#.</summary>
    public BoolExpr IsEqualTo(IntExpr other) => this == other;

    /// <summary>The operator <c>!=</c> by name, for F#.</summary>
    public BoolExpr IsNotEqualTo(IntExpr other) => this != other;

    /// <summary>The operator <c>&lt;=</c> by name, for F#.</summary>
    public BoolExpr IsAtMost(IntExpr other) => this <= other;

    /// <summary>The operator <c>&gt;=</c> by name, for F#.</summary>
    public BoolExpr IsAtLeast(IntExpr other) => this >= other;

    /// <summary>The operator <c>&lt;</c> by name, for F#.</summary>
    public BoolExpr IsLessThan(IntExpr other) => this < other;

    /// <summary>The operator <c>&gt;</c> by name, for F#.</summary>
    public BoolExpr IsGreaterThan(IntExpr other) => this > other;

    /// <summary>The constraint that the value lies in <paramref name="domain"/>.</summary>
    public BoolExpr In(Domain domain) => new(Op.In, [this], domain ?? throw new ArgumentNullException(nameof(domain)));

    /// <summary>The constraint that the value is one of these.</summary>
    [OverloadResolutionPriority(-1)]
    public BoolExpr In(params IEnumerable<long> values) => In(Domain.Of(values));

    /// <inheritdoc cref="In(IEnumerable{long})"/>
    [OverloadResolutionPriority(-2)]
    public BoolExpr In(IEnumerable<int> values) => In(Domain.Of(values));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => base.Equals(obj);

    /// <inheritdoc/>
    public override int GetHashCode() => base.GetHashCode();

    private static IntExpr Scaled(IntExpr value, long factor) => new(Op.Sum, [value], new[] { factor, 0 });
}
