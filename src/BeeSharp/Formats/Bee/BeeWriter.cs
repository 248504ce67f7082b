using System.Text;
using BeeSharp.Compiler;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Formats.Bee;

/// <summary>
/// Writes a model as flat statements. An operand that is no variable gets a hidden temporary at once, and its definition waits in a queue,
/// so depth costs no stack. Where an integer has no value its temporary is left free, and each statement that reads it is guarded.
/// </summary>
internal sealed class BeeWriter
{
    private readonly Model model;
    private readonly Objective? objective;
    private readonly BeeNames names;
    private readonly BeeShapes shapes;
    private readonly BeeCalls calls;
    private readonly StringBuilder text = new();
    private readonly Queue<(Expr Expr, string Name)> undefined = [];
    private Dictionary<Expr, string> temporaries = new(ReferenceEqualityComparer.Instance);
    private HashSet<Expr> required = new(ReferenceEqualityComparer.Instance);

    public BeeWriter(Model model)
    {
        this.model = model;
        objective = model.Objectives.Count == 0 ? null : BeeShapes.Fold(model.Objectives);
        names = new(model);
        shapes = new(model.Constraints.Select(constraint => (Expr)constraint.Condition).Append(objective?.Value ?? 0));
        calls = new(shapes);
    }

    public string Write()
    {
        foreach (IVariable variable in model.AllVariables)
            Declare(names[variable], (variable as IntVar)?.Domain, variable.Declaration.IsHidden);
        foreach (Constraint constraint in model.Constraints.Except(model.Groups.SelectMany(group => group))) Require(constraint.Condition);

        string goal = "satisfy";
        if (objective is not null)
        {
            goal = (objective.Maximize ? "maximize " : "minimize ") + Spell(objective.Value);
            Require(shapes.Defined(objective.Value));
        }
        foreach (Constraint[] group in model.Groups)
        {
            // A group is reasoned about on its own, so it repeats what it shares with other constraints.
            (temporaries, required) = (new(ReferenceEqualityComparer.Instance), new(ReferenceEqualityComparer.Instance));
            text.Append(BeeLanguage.BeginGroup).Append('\n');
            foreach (Constraint member in group) Require(member.Condition);
            text.Append(BeeLanguage.EndGroup).Append('\n');
        }
        return text.Append("solve ").Append(goal).Append('\n').ToString();
    }

    private void Declare(string name, Domain? domain, bool hidden)
    {
        string prefix = hidden ? "new_temp_" : "new_";
        if (domain is null) Emit(new(prefix + "bool", name));
        else if (domain.Ranges is [var (min, max)]) Emit(new(prefix + "int", name, BeeCalls.Spell(min), BeeCalls.Spell(max)));
        else Emit(new(prefix + "int", name, BeeCalls.Spell(domain)));
    }

    private void Require(BoolExpr root)
    {
        Stack<BoolExpr> pending = new([root]);
        while (pending.TryPop(out BoolExpr? next))
        {
            if (next.Value || !required.Add(next)) continue;
            BoolExpr condition = shapes.Plain(next);
            BoolExpr[] parts = condition.Op == Op.And ? [.. Enumerable.Reverse(shapes.Flatten(condition))] : shapes.Guards(condition);
            Array.ForEach(parts, pending.Push);
            if (condition.Op != Op.And) Emit(Statement(condition));
        }
        while (undefined.TryDequeue(out var temporary)) Define(temporary.Expr, temporary.Name);
    }

    /// <summary>Uses the reified and implied forms where a required condition has their shape.</summary>
    private BeeCall Statement(BoolExpr condition) => condition switch
    {
        { Op: Op.Not, Operands: [{ Op: Op.Xor, Operands: [BoolExpr z, BoolExpr body] }] } =>
            Conditional(BeeLanguage.Reified, body, z) ?? Conditional(BeeLanguage.Reified, z, body) ?? new("bool_eq", z, body),
        { Op: Op.Or, Operands: [BoolExpr unless, BoolExpr body] } when body.Op != Op.Or && unless.Op != Op.Or =>
            Conditional(BeeLanguage.Implied, body, !unless) ?? calls.Of(condition),
        _ => calls.Of(condition),
    };

    private BeeCall? Conditional(string suffix, BoolExpr body, BoolExpr condition)
    {
        if (body.Op is Op.Constant or Op.Variable or Op.Not || shapes.IsShared(body)) return null;
        return Guarded(body).With(suffix, condition);
    }

    /// <summary>One statement that is false where an operand of <paramref name="condition"/> has no value.</summary>
    private BeeCall Guarded(BoolExpr condition)
    {
        condition = shapes.Plain(condition);
        BoolExpr[] guards = shapes.Guards(condition);
        if (guards.Length == 0) return calls.Of(condition);
        string holds = NewTemporary(null);
        Emit(calls.Of(condition).With(BeeLanguage.Reified, holds));
        return new("bool_array_and", $"[{holds},{string.Join(',', guards.Select(Spell))}]");
    }

    private void Define(Expr expr, string name) => Emit(expr switch
    {
        IntExpr { IsPartial: true } value => calls.Of(value, name).With(BeeLanguage.Implied, shapes.Defined(value)),
        IntExpr value => calls.Of(value, name),
        _ => Guarded((BoolExpr)expr).With(BeeLanguage.Reified, name),
    });

    private void Emit(BeeCall call)
    {
        // Spelling the arguments may declare temporaries, whose lines must come first.
        string arguments = string.Join(',', call.Arguments.Select(Spell));
        text.Append(call.Name).Append('(').Append(arguments).Append(")\n");
    }

    private string Spell(object argument) => argument switch
    {
        IEnumerable<object> list => $"[{string.Join(',', list.Select(Spell))}]",
        IVariable variable => names[variable],
        IntExpr { Op: Op.Constant } constant => BeeCalls.Spell(constant.Value),
        BoolExpr { Op: Op.Constant } constant => constant.Value ? "true" : "false",
        Expr expr when expr.Op == Op.Not || BeeCalls.IsNegation(expr) => "-" + Spell(expr.Operands[0]),
        Expr expr => Temporary(expr),
        _ => (string)argument,
    };

    private string Temporary(Expr expr)
    {
        if (temporaries.TryGetValue(expr, out string? name)) return name;
        if (expr is IntExpr { Bounds.IsInRange: false })
            throw LimitException.OutOfRange($"a .bee file needs a variable for '{expr}', and a bound of that");
        name = temporaries[expr] = NewTemporary(expr is IntExpr value ? Domain.Range(value.Bounds.Min, value.Bounds.Max) : null);
        undefined.Enqueue((expr, name));
        return name;
    }

    private string NewTemporary(Domain? domain)
    {
        string name = names.Fresh("_t");
        Declare(name, domain, hidden: true);
        return name;
    }
}
