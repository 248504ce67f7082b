using System.Globalization;
using System.Text;
using System.Text.Json;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.Stored;

/// <summary>
/// A line <c>def KIND LISTS</c> defines the next object: a variable, an expression, a text or some constants. It names earlier objects by
/// their numbers, and bars divide its lists. So what the model shares stays shared, which the compiler's choices depend on.
/// </summary>
internal sealed class StoredModelWriter(Model model, RecordWriter records)
{
    private const long None = -1;

    private readonly Dictionary<object, long> numbers = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<string, long> texts = [];
    private long count;

    public void Write()
    {
        foreach (IVariable variable in model.AllVariables)
        {
            long[] head = [TextOf(variable.Name), variable.Declaration.IsHidden ? 1 : 0];
            numbers[variable] = variable is BoolVar ? Define("bool", head) : Define("int", head, [DataOf(variable.Domain)]);
        }
        foreach (Constraint constraint in model.Constraints)
        {
            long label = constraint.GivenLabel is { } given ? TextOf(given) : None;
            numbers[constraint] = Define(constraint.IsBuiltIn ? "route-rule" : "constraint", [NumberOf(constraint.Condition), label]);
        }
        foreach (Constraint[] group in model.Groups) Define("group", [.. group.Select(member => numbers[member])]);
        foreach (Preference each in model.Preferences)
            Define("preference", [NumberOf(each.Amount), each.Weight, TextOf(each.Label), each.Priority]);
        foreach (Objective objective in model.Objectives.Where(objective => !objective.IsOfPreferences))
            Define(objective.Maximize ? "maximize" : "minimize", [NumberOf(objective.Value)]);
        foreach (var (variable, value) in model.Hints) Define("hint", [numbers[variable], value]);
    }

    private long Define(string kind, params long[][] lists)
    {
        records.Write("def", $"{kind} {string.Join(" | ", lists.Select(list => string.Join(' ', list.Select(Spelled))))}".TrimEnd());
        return count++;
    }

    private static string Spelled(long number) => number.ToString(CultureInfo.InvariantCulture);

    private long TextOf(string text)
    {
        if (texts.TryGetValue(text, out long number)) return number;
        records.Write("text", $"\"{JsonEncodedText.Encode(Encoding.UTF8.GetBytes(text))}\"");
        return texts[text] = count++;
    }

    // Expressions may be too deep for recursion.
    private long NumberOf(Expr root)
    {
        for (var open = new Stack<(Expr Expr, int Next)>([(root, 0)]); open.TryPop(out var top);)
        {
            if (numbers.ContainsKey(top.Expr)) continue;
            if (top.Next == top.Expr.Operands.Length)
            {
                numbers[top.Expr] = Define(top.Expr);
                continue;
            }
            open.Push((top.Expr, top.Next + 1));
            open.Push((top.Expr.Operands[top.Next], 0));
        }
        return numbers[root];
    }

    private long Define(Expr expr)
    {
        long[] NumbersOf(IEnumerable<Expr> operands) => [.. operands.Select(operand => numbers[operand])];
        switch (expr)
        {
            case IntExpr { Op: Op.Constant } number: return Define("number", [number.Value]);
            case BoolExpr { Op: Op.Constant } truth: return Define("truth", [truth.Value ? 1 : 0]);
            case { Data: GlobalNode node }:
                StoredNames.Global global = Array.Find(StoredNames.Globals, each => each.Type == node.GetType())!;
                List<long[]> lists = [[.. global.DataOf(node).Select(DataOf)]];
                node.Over(list =>
                {
                    lists.Add(NumbersOf(list));
                    return list;
                });
                return Define(global.Name, [.. lists]);
            default:
                return Define(StoredNames.Operations[expr.Op], NumbersOf(expr.Operands),
                    [expr is IntExpr ? 1 : 0, expr.Data is { } data ? DataOf(data) : None]);
        }
    }

    // Whether empty lists are one object is an accident of the runtime.
    private long DataOf(object data)
    {
        if (data is long[] { Length: 0 }) return Define("list");
        return numbers.TryGetValue(data, out long number) ? number : numbers[data] = DefineData(data);
    }

    private long DefineData(object data) => data switch
    {
        long[] list => Define("list", list),
        long[][] rows => Define("rows", [[], .. rows]),
        Domain domain => Define("domain", [.. domain.Ranges.ToArray().SelectMany(range => new[] { range.Min, range.Max })]),
        Automaton automaton => Define("automaton", [automaton.Start], [.. automaton.Accepting.Select(state => (long)state)],
            [.. automaton.Transitions.SelectMany(step => new[] { step.From, step.Symbol, step.To })]),
        Legs legs => Define("legs", legs.ToLists()),
        LegsFrom from => Define("legs-from", [DataOf(from.Legs), from.Node]),
        _ => throw new ArgumentOutOfRangeException(nameof(data)),
    };
}
