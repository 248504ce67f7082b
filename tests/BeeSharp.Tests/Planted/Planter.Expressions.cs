using BeeSharp.Modeling;
using static BeeSharp.Constraints;

namespace BeeSharp.Tests.Planted;

// Random expressions over the narrow variables. An integer may lack a value, and a condition may be false.
internal sealed partial class Planter
{
    private const int MaxMagnitude = 150;

    private readonly List<IntExpr> earlier = [];

    private IntExpr Number(int depth)
    {
        if (depth == 0) return Chance(8) ? Between(-3, 4) : Pick(narrow);
        if (earlier.Count > 0 && Chance(8)) return Pick(earlier);
        earlier.Add(Operation(() => Number(random.Next(depth)), () => Condition(depth - 1)));
        return earlier[^1];
    }

    private IntExpr NumberWithValue(int depth)
    {
        IntExpr number = Number(depth);
        return ValueOf(number) is null ? NumberWithValue(depth) : number;
    }

    private IntExpr Operation(Func<IntExpr> operand, Func<BoolExpr> condition)
    {
        IntExpr number = AnyOperation(operand, condition);
        return number.Bounds.Magnitude <= MaxMagnitude ? number : operand();
    }

    private IntExpr Cell(IntExpr row, IntExpr column)
    {
        static int Extent(IntExpr index) => (int)Int128.Min(index.Bounds.Max - index.Bounds.Min + 1, 12);
        var (height, width) = (Extent(row), Extent(column));
        IntExpr index = width * (row - (long)row.Bounds.Min) + column - (long)column.Bounds.Min;
        return Element(Some(height * width, height * width, () => Between(-3, 9)), index);
    }

    private IntExpr AnyOperation(Func<IntExpr> operand, Func<BoolExpr> condition) => random.Next(15) switch
    {
        0 => operand() + operand(),
        1 => operand() - operand(),
        2 => Weighted(Some(1, 4, operand)),
        3 => operand() * operand(),
        4 => operand() / operand(),
        5 => operand() % operand(),
        6 => Pow(operand(), Chance(2) ? 2 : operand()),
        7 => Abs(operand()),
        8 => Min(Some(1, 3, operand)),
        9 => Max(Some(1, 3, operand)),
        10 => Element(Some(2, 4, operand), operand()),
        11 => Chance(2) ? Element(Some(2, 6, () => Between(-3, 6)), operand()) : Cell(Pick(narrow), Pick(narrow)),
        12 => If(condition(), operand(), operand()),
        13 => Count(Some(1, 4, condition)),
        _ => condition().ToInt(),
    };

    private IntExpr Weighted(IntExpr[] items) => WeightedSum([.. items.Select(_ => Chance(3) ? Between(-4, 4) : 1)], items);

    private BoolExpr Condition(int depth)
    {
        if (depth == 0) return Chance(2) ? Flag() : Comparison(Number(0));
        BoolExpr Part() => Condition(random.Next(depth));
        return random.Next(12) switch
        {
            0 => All(Some(2, 3, Part)),
            1 => Any(Some(2, 4, Part)),
            2 => Xor(Some(2, 5, Part)),
            3 => Part().Implies(Part()),
            4 => If(Part(), Part(), Part()),
            5 => Element(Some(2, 4, Part), Number(depth - 1)),
            6 => Compare(Number(depth), Number(depth - 1)),
            _ => Comparison(Number(depth)),
        };
    }

    private BoolExpr Flag() => Chance(3) ? !Pick(flags) : Pick(flags);

    // Bounds lie at or next to the planted value, where a rule that is off by one would show.
    private BoolExpr Comparison(IntExpr number)
    {
        long near = (ValueOf(number) ?? 0) + (Chance(2) ? 0 : Between(-2, 2));
        return Chance(6) ? number.In(Around(near, 3)) : Compare(number, near);
    }

    private BoolExpr Compare(IntExpr left, IntExpr right) => random.Next(6) switch
    {
        0 => left == right,
        1 => left != right,
        2 => left <= right,
        3 => left < right,
        4 => left >= right,
        _ => left > right,
    };

    /// <summary>A bound or an equation that holds, with little or no slack.</summary>
    private BoolExpr Tight(IntExpr number)
    {
        long value = ValueOf(number).Value, slack = Chance(2) ? 0 : Between(0, 3);
        return random.Next(5) switch { 0 => number == value, 1 or 2 => number <= value + slack, _ => number >= value - slack };
    }

    /// <summary>A copy in which one variable or constant is another.</summary>
    private BoolExpr Mutated(BoolExpr condition)
    {
        List<Expr> leaves = PlantedModel.Parts(condition).FindAll(part => part.Op is Op.Constant or Op.Variable);
        Expr leaf = leaves.Count == 0 ? null : Pick(leaves);
        Expr other = leaf switch
        {
            IntExpr number when Chance(2) || number.Bounds.Magnitude > MaxMagnitude => number + (Chance(2) ? 1 : -1),
            IntExpr => Pick(narrow),
            _ => Flag(),
        };
        BoolExpr mutant = new ExprCopier(part => part == leaf ? other : null).Copy(condition);
        return Magnitude(mutant) / 2 <= Math.Max(Magnitude(condition), MaxMagnitude) ? mutant : condition;

        static long Magnitude(Expr expr) => PlantedModel.Parts(expr).Max(part => (part as IntExpr)?.Bounds.Magnitude ?? 0);
    }
}
