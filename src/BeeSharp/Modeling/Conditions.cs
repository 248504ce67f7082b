namespace BeeSharp.Modeling;

/// <summary>Conditions on a variable of either kind.</summary>
internal static class Conditions
{
    public static BoolExpr Within(IVariable variable, long min, long max) => variable switch
    {
        IntVar number => min == max ? number == min : number.In(Domain.Range(min, max)),
        BoolVar flag when min == max && min is 0 or 1 => min == 1 ? flag : !flag,
        _ => ((BoolVar)variable).ToInt().In(Domain.Range(min, max)),
    };

    /// <summary>A Boolean counts as 0 or 1.</summary>
    public static IntExpr AsInt(this IVariable variable) => variable as IntVar ?? ((BoolVar)variable).ToInt();
}
