using static BeeSharp.Constraints;

namespace BeeSharp.Tests.Planted;

// Wide integers. Each new one is tied to at most one that is older, and a product has a narrow factor, so no model asks for factoring.
internal sealed partial class Planter
{
    private static readonly int[] Widths = [9, 9, 12, 12, 16, 20, 20, 32, 40, 56];

    private const int MostWide = 5;

    private void AddWide()
    {
        if (wide.Count >= MostWide) return;
        IntVar x = NewWide();
        IntExpr other = wide.Count > 0 && Chance(2) ? Pick(wide) : Pick(narrow), small = Pick(narrow);
        IntExpr number = random.Next(11) switch
        {
            0 => x + other,
            1 => Between(2, 5) * x - other,
            2 => x * small,
            3 => x / (Chance(2) ? Between(2, 9) : small),
            4 => x % (Chance(2) ? Between(2, 9) : small),
            5 => Abs(x - other),
            6 => Chance(2) ? Max(x, other) : Min(x, other),
            7 => If(Flag(), x, other),
            8 => Element([x, other, 7], small),
            _ => x - other,
        };
        if (!number.Bounds.IsInRange || number.Bounds.Magnitude > 1L << (number.Op == Modeling.Op.Sum ? 60 : 41)) number = x;
        if (ValueOf(number) is not null && Chance(4)) number = Define(number);

        BoolExpr condition = Chance(8) ? WideGlobal(x, other) : Comparison(number);
        Require(MadeTrue(Chance(3) ? condition | Condition(0) : condition));
        if (Chance(3)) costs.Add(x);
    }

    private IntVar NewWide()
    {
        long reach = 1L << Pick(Widths), value = Chance(3) ? Between(0, 9) : Between(-reach, reach);
        return NewInt(value, Chance(2) ? Around(value, reach) : Domain.Range(Math.Min(value, 0), reach), hidden: Chance(12));
    }

    private BoolExpr WideGlobal(IntExpr x, IntExpr other) => random.Next(5) switch
    {
        0 => AllDifferent(x, other, Pick(narrow)),
        1 => Disjunctive([x, other], [Between(0, 9), Between(1, 500)]),
        2 => Cumulative([x, other, Pick(narrow)], [Between(0, 9), Between(1, 500), 3], [1, 2, 1], 2),
        3 => LexLess([x, other], [other, x]),
        _ => Table([x, other], [[ValueOf(x).Value, ValueOf(other).Value], [ValueOf(x).Value + 1, 0], [0L, 1]]),
    };
}
