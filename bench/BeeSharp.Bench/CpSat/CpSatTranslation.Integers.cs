using BeeSharp.Modeling;
using Google.OrTools.Sat;
using CpVar = Google.OrTools.Sat.IntVar;

namespace BeeSharp.Bench;

// Integer expressions: sums stay linear, and every other function is one of CP-SAT's own constraints.
internal sealed partial class CpSatTranslation
{
    private readonly Dictionary<Expr, CpVar> results = [];

    private static bool IsFunction(IntExpr expr) => expr.Op is not (Op.Constant or Op.Variable or Op.FromBool or Op.Sum);

    private static Domain ValuesOf(IntExpr expr) =>
        expr is IntVar variable ? variable.Domain : Domain.Range(expr.Bounds.Min, expr.Bounds.Max);

    private LinearExpr Linear(IntExpr expr) => expr.Op switch
    {
        Op.Constant => LinearExpr.Constant(expr.Value),
        Op.Variable => this[(IVariable)expr],
        Op.FromBool => Literal(expr.Bool(0)).AsExpr(),
        Op.Sum => LinearExpr.WeightedSum(expr.Operands.Cast<IntExpr>().Select(Linear), expr.Numbers[..^1]) + expr.Numbers[^1],
        _ => Result(expr),
    };

    private LinearExpr[] Affines(Expr parent) => [.. parent.Operands.Cast<IntExpr>().Select(Affine)];

    /// <summary>At most one variable, as CP-SAT's other constraints require.</summary>
    private LinearExpr Affine(IntExpr expr)
    {
        static int Variables(Expr term) => term.Op switch { Op.Constant => 0, Op.Sum => term.Operands.Sum(Variables), _ => 1 };
        return Variables(expr) <= 1 ? Linear(expr) : Result(expr);
    }

    private CpVar Result(IntExpr expr)
    {
        if (expr is IntVar variable) return this[variable];
        if (results.TryGetValue(expr, out CpVar? known)) return known;
        CpVar result = results[expr] = Target.NewIntVar(expr.Bounds.Min, expr.Bounds.Max, "");
        Define(result, expr);
        return result;
    }

    private void Define(LinearExpr result, IntExpr expr)
    {
        switch (expr.Op)
        {
            case Op.Constant or Op.Variable or Op.FromBool or Op.Sum: Target.Add(result == Linear(expr)); break;
            case Op.Times: Target.AddMultiplicationEquality(result, Affines(expr)); break;
            case Op.Divide: Target.AddDivisionEquality(result, Affine(expr.Int(0)), NonZero(expr.Int(1))); break;
            case Op.Remainder: Target.AddModuloEquality(result, Affine(expr.Int(0)), NonZero(Magnitude(expr.Int(1)))); break;
            case Op.Power when expr.Int(1).Bounds is { Min: >= 0, Max: < 64 }: Define(result, AsProducts(expr.Int(0), expr.Int(1))); break;
            case Op.Abs: Target.AddAbsEquality(result, Linear(expr.Int(0))); break;
            case Op.Min: Target.AddMinEquality(result, Affines(expr)); break;
            case Op.Max: Target.AddMaxEquality(result, Affines(expr)); break;
            case Op.Element: Target.AddElement(Affine(expr.Int(0)), Affines(expr)[1..], result); break;
            case Op.If when !expr.IsPartial:
                Target.Add(result == Linear(expr.Int(1))).OnlyEnforceIf(Literal(expr.Bool(0)));
                Target.Add(result == Linear(expr.Int(2))).OnlyEnforceIf(Literal(!expr.Bool(0)));
                break;
            default: throw Unsupported(expr);
        }
    }

    private static IntExpr Magnitude(IntExpr expr) => expr.Bounds.Min >= 0 ? expr : Constraints.Abs(expr);

    /// <summary>CP-SAT refuses a divisor whose declared domain has 0.</summary>
    private LinearExpr NonZero(IntExpr divisor)
    {
        if (!divisor.Bounds.Contains(0)) return Affine(divisor);
        Domain others = Domain.OfRanges((divisor.Bounds.Min, -1), (1, Math.Max(divisor.Bounds.Max, 1)));
        CpVar result = Target.NewIntVarFromDomain(Values(others), "");
        Target.Add(result == Linear(divisor));
        return result;
    }

    private static IntExpr AsProducts(IntExpr root, IntExpr exponent)
    {
        List<IntExpr> powers = [1, root];
        while (powers.Count <= exponent.Bounds.Max) powers.Add(powers[^1] * root);
        return exponent.Op == Op.Constant ? powers[(int)exponent.Value] : Constraints.Element(powers, exponent);
    }
}
