using BeeSharp.Compiling;
using BeeSharp.Examples;
using BeeSharp.Modeling;
using Google.OrTools.Sat;
using CpDomain = Google.OrTools.Util.Domain;
using CpVar = Google.OrTools.Sat.IntVar;

namespace BeeSharp.Bench;

/// <summary>
/// A model as a user of CP-SAT would state it: linear constraints and clauses under enforcement literals, and its own parity,
/// all-different, table and arithmetic constraints. The other globals, which .bee files lack, are expanded.
/// </summary>
internal sealed class CpSatTranslation
{
    private readonly CpVar[] variables;
    private readonly Dictionary<Expr, ILiteral> literals = [];
    private readonly Dictionary<Expr, CpVar> results = [];

    public CpSatTranslation(Model model)
    {
        variables = [.. model.AllVariables.Select(variable =>
            variable is BoolVar || variable.Domain.IsEmpty
                ? Target.NewBoolVar("")
                : Target.NewIntVarFromDomain(Values(variable.Domain), ""))];
        if (model.AllVariables.Any(variable => variable.Domain.IsEmpty)) Post(false, []);
        foreach (Constraint constraint in model.Constraints) Post(constraint.Condition, []);
        foreach (var (variable, value) in model.Hints) Target.AddHint(this[variable], value);
        if (model.Objectives is [{ Maximize: true } most]) Target.Maximize(Linear(most.Value));
        if (model.Objectives is [{ Maximize: false } least]) Target.Minimize(Linear(least.Value));
    }

    public CpModel Target { get; } = new();

    public CpVar this[IVariable variable] => variables[variable.Declaration.Index];

    private static CpDomain Values(Domain domain) =>
        CpDomain.FromFlatIntervals([.. domain.Ranges.ToArray().SelectMany(range => new[] { range.Min, range.Max })]);

    private static IEnumerable<BoolExpr> Parts(BoolExpr expr, bool negated) =>
        expr.Operands.Cast<BoolExpr>().Select(part => negated ? !part : part);

    /// <summary>Requires <paramref name="expr"/> wherever all of <paramref name="when"/> hold.</summary>
    private void Post(BoolExpr expr, ILiteral[] when)
    {
        bool negated = expr.Op == Op.Not;
        BoolExpr core = negated ? expr.Bool(0) : expr;
        bool isPlain = !negated && when.Length == 0;
        if (!isPlain && core.Operands.Any(operand => operand is IntExpr { IsPartial: true })) throw Unsupported(core);
        LinearExpr Left() => Linear(core.Int(0));
        LinearExpr Right() => Linear(core.Int(1));

        switch (core.Op, negated)
        {
            case (Op.Constant or Op.Variable, _): Clause([Literal(expr)], when); break;
            case (Op.And, false) or (Op.Or, true): foreach (BoolExpr part in Parts(core, negated)) Post(part, when); break;
            case (Op.Or, false) or (Op.And, true): Clause(Parts(core, negated).Select(Literal), when); break;
            case (Op.Xor, _): PostParity(core, odd: !negated, when); break;
            case (Op.If, _):
                Post(negated ? !core.Bool(1) : core.Bool(1), [.. when, Literal(core.Bool(0))]);
                Post(negated ? !core.Bool(2) : core.Bool(2), [.. when, Literal(!core.Bool(0))]);
                break;
            case (Op.Equal, false) or (Op.NotEqual, true): Target.Add(Left() == Right()).OnlyEnforceIf(when); break;
            case (Op.NotEqual, false) or (Op.Equal, true): Target.Add(Left() != Right()).OnlyEnforceIf(when); break;
            case (Op.LessOrEqual, _): Target.Add(negated ? Left() > Right() : Left() <= Right()).OnlyEnforceIf(when); break;
            case (Op.Less, _): Target.Add(negated ? Left() >= Right() : Left() < Right()).OnlyEnforceIf(when); break;
            case (Op.In, _):
                var domain = (Domain)core.Data!;
                Target.AddLinearExpressionInDomain(Left(), Values(negated ? domain.Complement() : domain)).OnlyEnforceIf(when);
                break;
            case (Op.Element, _):
                BoolExpr picked = Constraints.Any(core.Operands[1..].Select((item, i) => core.Int(0) == i & (BoolExpr)item));
                Post(negated ? !picked : picked, when);
                break;
            case (Op.LexLess or Op.LexLessOrEqual, _):
                PostLex(core.List(negated ? 1 : 0, 2), core.List(negated ? 0 : 1, 2), strict: core.Op == Op.LexLess ^ negated, when);
                break;
            case (Op.AllDifferent, _) when isPlain && core.Numbers.Length == 0: Target.AddAllDifferent(Affines(core)); break;
            case (Op.Table, _) when isPlain:
                TableConstraint table = Target.AddAllowedAssignments(Affines(core));
                foreach (long[] row in (long[][])core.Data!) table.AddTuple(row);
                break;
            case ( >= Op.AllDifferent, _): Post(negated ? !Expansions.Of(core) : Expansions.Of(core), when); break;
            default: throw Unsupported(core);
        }
    }

    private void Clause(IEnumerable<ILiteral> any, ILiteral[] when) => Target.AddBoolOr([.. any, .. when.Select(literal => literal.Not())]);

    private void PostParity(BoolExpr xor, bool odd, ILiteral[] when)
    {
        var leaves = new List<BoolExpr>();
        for (var open = new Stack<BoolExpr>([xor]); open.TryPop(out BoolExpr? part);)
        {
            odd ^= part.Op == Op.Not || ReferenceEquals(part, BoolExpr.True);
            if (part.Op is Op.Xor or Op.Not) foreach (BoolExpr operand in Parts(part, negated: false)) open.Push(operand);
            else if (part.Op != Op.Constant) leaves.Add(part);
        }
        if (leaves is []) Post(!odd, when);
        else if (leaves is [var only]) Post(odd ? only : !only, when);
        else if (leaves is [var a, var b])
        {
            // Usually a reification: the variable enforces the constraint, and its negation the opposite.
            var (key, other) = a.Op == Op.Variable ? (a, b) : (b, a);
            Post(odd ? !other : other, [.. when, Literal(key)]);
            Post(odd ? other : !other, [.. when, Literal(!key)]);
        }
        else
        {
            ILiteral holds = when.Length == 0 ? Target.TrueLiteral() : Target.NewBoolVar("");
            List<ILiteral> all = [Literal(odd ? leaves[0] : !leaves[0]), .. leaves.Skip(1).Select(Literal)];
            if (when.Length > 0)
            {
                all.Add(holds.Not());
                Clause([holds], when);
            }
            Target.AddBoolXor(all);
        }
    }

    /// <summary>While the lists tie, the left item is less than the right, or else at most the right and the tie goes on.</summary>
    private void PostLex(IntExpr[] left, IntExpr[] right, bool strict, ILiteral[] when)
    {
        foreach (var (x, y) in left.Zip(right))
        {
            var tie = Target.NewBoolVar("");
            Target.Add(Linear(x) + 1 <= Linear(y) + tie).OnlyEnforceIf(when);
            when = [tie];
        }
        if (strict) Clause([], when);
    }

    private ILiteral Literal(BoolExpr expr)
    {
        if (expr.Op == Op.Not) return Literal(expr.Bool(0)).Not();
        if (expr.Op == Op.Constant) return expr.Value ? Target.TrueLiteral() : Target.FalseLiteral();
        if (expr is BoolVar variable) return (ILiteral)this[variable];
        if (literals.TryGetValue(expr, out ILiteral? known)) return known;

        ILiteral literal = literals[expr] = Target.NewBoolVar("");
        if (expr.Op == Op.Xor) Target.AddBoolXor([literal.Not(), .. Parts(expr, negated: false).Select(Literal)]);
        else
        {
            Post(expr, [literal]);
            Post(!expr, [literal.Not()]);
        }
        return literal;
    }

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
        if (results.TryGetValue(expr, out CpVar? known)) return known;
        CpVar result = results[expr] = Target.NewIntVar(expr.Bounds.Min, expr.Bounds.Max, "");
        switch (expr.Op)
        {
            case Op.Sum: Target.Add(result == Linear(expr)); break;
            case Op.Times: Target.AddMultiplicationEquality(result, Affines(expr)); break;
            case Op.Divide: Target.AddDivisionEquality(result, Affine(expr.Int(0)), Affine(expr.Int(1))); break;
            case Op.Remainder: Target.AddModuloEquality(result, Affine(expr.Int(0)), Affine(Constraints.Abs(expr.Int(1)))); break;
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
        return result;
    }

    private static ExampleException Unsupported(Expr expr) => new($"the benchmark cannot state '{expr}' for CP-SAT");
}
