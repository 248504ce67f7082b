using BeeSharp.Examples;
using BeeSharp.Modeling;
using Google.OrTools.Sat;
using CpDomain = Google.OrTools.Util.Domain;
using CpVar = Google.OrTools.Sat.IntVar;

namespace BeeSharp.Bench;

/// <summary>
/// A model as a careful user of CP-SAT would state it. This part has the variables and the logic: linear constraints and clauses
/// under enforcement literals, and parities.
/// </summary>
internal sealed partial class CpSatTranslation
{
    private readonly CpVar[] variables;
    private readonly Dictionary<Expr, ILiteral> literals = [];
    private readonly Dictionary<(Expr, long), ILiteral> valueLiterals = [];

    public CpSatTranslation(Model model)
    {
        variables = [.. model.AllVariables.Select(variable =>
            variable is BoolVar || variable.Domain.IsEmpty
                ? Target.NewBoolVar("")
                : Target.NewIntVarFromDomain(Values(variable.Domain), ""))];
        if (model.AllVariables.Any(variable => variable.Domain.IsEmpty)) Post(false, []);
        NoteDefinitions(model);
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
            case (Op.Constant or Op.Variable or Op.Element, _): Clause([Literal(expr)], when); break;
            case (Op.And, false) or (Op.Or, true): foreach (BoolExpr part in Parts(core, negated)) Post(part, when); break;
            case (Op.Or, false) or (Op.And, true): Clause(Parts(core, negated).Select(Literal), when); break;
            case (Op.Xor, _): PostParity(core, odd: !negated, when); break;
            case (Op.If, _):
                Post(negated ? !core.Bool(1) : core.Bool(1), [.. when, Literal(core.Bool(0))]);
                Post(negated ? !core.Bool(2) : core.Bool(2), [.. when, Literal(!core.Bool(0))]);
                break;
            case (Op.Equal, false) when isPlain && IsFunction(core.Int(1)): Define(Affine(core.Int(0)), core.Int(1)); break;
            case (Op.Equal, false) or (Op.NotEqual, true): Target.Add(Left() == Right()).OnlyEnforceIf(when); break;
            case (Op.NotEqual, false) or (Op.Equal, true): Target.Add(Left() != Right()).OnlyEnforceIf(when); break;
            case (Op.LessOrEqual, _): Target.Add(negated ? Left() > Right() : Left() <= Right()).OnlyEnforceIf(when); break;
            case (Op.Less, _): Target.Add(negated ? Left() >= Right() : Left() < Right()).OnlyEnforceIf(when); break;
            case (Op.In, _):
                var domain = (Domain)core.Data!;
                Target.AddLinearExpressionInDomain(Left(), Values(negated ? domain.Complement() : domain)).OnlyEnforceIf(when);
                break;
            case (Op.Global, _) when core.Data is LexicographicNode order: PostLex(negated ? order.Negation() : order, when); break;
            case (Op.Global, _) when isPlain: PostGlobal((GlobalNode)core.Data!); break;
            case (Op.Global, _) when core.Data is GlobalNode node: Post(negated ? !node.Expansion() : node.Expansion(), when); break;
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
    private void PostLex(LexicographicNode order, ILiteral[] when)
    {
        foreach (var (x, y) in order.Left.Zip(order.Right))
        {
            var tie = Target.NewBoolVar("");
            Target.Add(Linear(x) + 1 <= Linear(y) + tie).OnlyEnforceIf(when);
            when = [tie];
        }
        if (order.IsStrict) Clause([], when);
    }

    private ILiteral Literal(BoolExpr expr)
    {
        if (expr.Op == Op.Not) return Literal(expr.Bool(0)).Not();
        if (expr.Op == Op.Constant) return expr.Value ? Target.TrueLiteral() : Target.FalseLiteral();
        if (expr is BoolVar variable) return (ILiteral)this[variable];
        if (expr is { Op: Op.Equal, Operands: [IntExpr { IsPartial: false } item, IntExpr { Op: Op.Constant } constant] })
            return Is(item, constant.Value);
        if (literals.TryGetValue(expr, out ILiteral? known)) return known;

        ILiteral literal = literals[expr] = Target.NewBoolVar("");
        if (expr.Op == Op.Xor) Target.AddBoolXor([literal.Not(), .. Parts(expr, negated: false).Select(Literal)]);
        else if (expr.Op == Op.Element) DefineElement(literal, expr);
        else
        {
            Post(expr, [literal]);
            Post(!expr, [literal.Not()]);
        }
        return literal;
    }

    /// <summary>The one literal for <c>item == value</c>, which all constraints over the same variable share.</summary>
    private ILiteral Is(IntExpr item, long value)
    {
        if (item is { Op: Op.Sum, Numbers: [1, long offset] }) return Is(item.Int(0), value - offset);
        if (!ValuesOf(item).Contains(value)) return Target.FalseLiteral();
        if (item.Bounds.Min == item.Bounds.Max) return Target.TrueLiteral();
        if (valueLiterals.TryGetValue((item, value), out ILiteral? known)) return known;

        ILiteral literal = valueLiterals[(item, value)] = Target.NewBoolVar("");
        Target.Add(Linear(item) == value).OnlyEnforceIf(literal);
        Target.Add(Linear(item) != value).OnlyEnforceIf(literal.Not());
        return literal;
    }

    /// <summary>A Boolean element is false out of range, so such an index is clamped to a false item at either end.</summary>
    private void DefineElement(ILiteral result, BoolExpr element)
    {
        IntExpr index = element.Int(0);
        LinearExpr[] items = [.. element.Operands[1..].Select(item => Literal((BoolExpr)item).AsExpr())];
        if (index.Bounds.Min < 0 || index.Bounds.Max >= items.Length)
        {
            index = Constraints.Min(Constraints.Max(index + 1, 0), items.Length + 1);
            items = [LinearExpr.Constant(0), .. items, LinearExpr.Constant(0)];
        }
        Target.AddElement(Affine(index), items, result.AsExpr());
    }

    private static ExampleException Unsupported(Expr expr) => new($"the benchmark cannot state '{expr}' for CP-SAT");
}
