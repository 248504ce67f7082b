using BeeSharp.Modeling;

namespace BeeSharp.Compiler;

/// <summary>An expression in an <see cref="IntervalStore"/>. A Boolean is 0 or 1.</summary>
internal sealed class IntervalTerm(Expr expr, IntervalTerm[] operands)
{
    public Expr Expr => expr;

    public Op Op => expr.Op;

    /// <summary>None if the store does not look inside the expression.</summary>
    public IntervalTerm[] Operands => operands;

    public List<IntervalTerm> Users { get; } = [];

    /// <summary>Holds the value wherever there is one.</summary>
    public Interval Range { get; set; } = expr switch
    {
        IntVar variable => variable.Declared,
        IntExpr { Op: Op.Constant } number => Interval.Exactly(number.Value),
        IntExpr { IsOpen: false, Bounds: { IsInRange: true } bounds } => new(bounds.Min, bounds.Max),
        IntExpr => Interval.Everything,
        BoolExpr { Op: Op.Constant } truth => Interval.Exactly(truth.Value ? 1 : 0),
        _ => new(0, 1),
    };

    /// <summary>Whether it is known to have a value. Until then its range says nothing about its operands.</summary>
    public bool HasValue { get; set; } = expr is not IntExpr { IsPartial: true };

    public int Updates { get; set; }

    public bool IsQueued { get; set; }

    public bool IsTrue => Range.Min.IsOne;

    public bool IsFalse => Range.Max.IsZero;

    public bool IsFixed => Range.Min == Range.Max;
}
