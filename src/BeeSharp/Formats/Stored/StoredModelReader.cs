using System.Text.Json;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.Stored;

/// <summary>Reads what a <see cref="StoredModelWriter"/> wrote. The model is handed out only once the checksum is right.</summary>
internal sealed class StoredModelReader(RecordReader records)
{
    private static readonly Dictionary<string, Op> Operations = StoredNames.Operations.ToDictionary(pair => pair.Value, pair => pair.Key);

    private readonly Model model = new();
    private readonly List<object?> objects = [];

    public Model Read()
    {
        try
        {
            while (true)
            {
                if (records.Optional("text") is { } quoted) objects.Add(Unquoted(quoted));
                else if (records.Optional("def")?.Split(' ', 2) is [var kind, .. var rest])
                    objects.Add(Create(kind, Array.ConvertAll((rest is [var lists] ? lists : "").Split('|'), records.Numbers)));
                else break;
            }
        }
        catch (Exception problem) when (problem is ArgumentException or IndexOutOfRangeException or InvalidCastException or JsonException
            or InvalidOperationException or NullReferenceException or ArithmeticException or LimitException)
        {
            throw records.Mistake("the file is damaged: this line does not fit those before it");
        }
        records.End();
        return model;
    }

    private static string Unquoted(string quoted)
    {
        using JsonDocument text = JsonDocument.Parse(quoted);
        return text.RootElement.GetString() ?? "";
    }

    private T Get<T>(long number) where T : class? => number < 0 ? null! : (T)objects[(int)number]!;

    private T[] GetAll<T>(long[] numbers) where T : class => Array.ConvertAll(numbers, Get<T>);

    private object? Create(string kind, long[][] lists) => (kind, lists[0]) switch
    {
        ("list", var list) => list,
        ("rows", _) => lists[1..],
        ("domain", var ends) => Domain.OfRanges(ends.Chunk(2).Select(range => (range[0], range[1]))),
        ("automaton", [var start]) => new Automaton(
            (int)start, lists[1].Select(state => (int)state), lists[2].Chunk(3).Select(step => ((int)step[0], step[1], (int)step[2]))),
        ("legs", _) => Legs.FromLists(lists),
        ("legs-from", [var legs, var node]) => new LegsFrom(Get<Legs>(legs), (int)node),
        ("bool", [var name, var hidden]) => model.DeclareBool(Get<string>(name), hidden == 1, default),
        ("int", [var name, var hidden]) => model.DeclareInt(Get<string>(name), Get<Domain>(lists[1][0]), hidden == 1, default),
        ("number", [var value]) => (IntExpr)value,
        ("truth", [var value]) => (BoolExpr)(value == 1),
        ("constraint", [var condition, var label]) => model.Require(Get<BoolExpr>(condition), default, Get<string?>(label)),
        ("route-rule", [var condition, var label]) => model.AddRouteRule(Get<BoolExpr>(condition), Get<string>(label)),
        ("preference", [var amount, var weight, var label, var priority]) =>
            model.AddPreference(Get<IntExpr>(amount), weight, Get<string>(label), (int)priority),
        ("group" or "minimize" or "maximize" or "hint", var numbers) => Apply(kind, numbers),
        _ => ExpressionOf(kind, lists),
    };

    private object? Apply(string kind, long[] numbers)
    {
        if (kind == "group") model.Group(GetAll<Constraint>(numbers));
        else if (kind != "hint") model.Optimize(new(Get<IntExpr>(numbers[0]), Maximize: kind == "maximize"));
        else if (Get<Expr>(numbers[0]) is BoolVar flag) model.Hint(flag, numbers[1] == 1);
        else model.Hint(Get<IntVar>(numbers[0]), numbers[1]);
        return null;
    }

    private Expr ExpressionOf(string kind, long[][] lists)
    {
        if (Operations.TryGetValue(kind, out Op op) && lists is [var operands, [var isInteger, var data]])
        {
            return isInteger == 1
                ? new IntExpr(op, GetAll<Expr>(operands), Get<object?>(data))
                : new BoolExpr(op, GetAll<Expr>(operands), Get<object?>(data));
        }
        return Array.Find(StoredNames.Globals, each => each.Name == kind) is { } global
            ? (BoolExpr)global.Create(Array.ConvertAll(lists[1..], GetAll<IntExpr>), GetAll<object>(lists[0]))
            : throw records.Mistake("the file is damaged: this line is of no known kind");
    }
}
