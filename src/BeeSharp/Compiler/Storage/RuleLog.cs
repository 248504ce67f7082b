using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>Counts the rules as they fire, and words the trace if someone is listening.</summary>
internal sealed class RuleLog(Action<RuleFiring>? trace, bool isAudited)
{
    private readonly long[] counts = new long[(int)Rule.ImplicationCycle + 1];
    private readonly Dictionary<int, string> names = [];

    public bool IsTracing => trace is not null;

    /// <summary>Whether anyone may ask what a literal is called.</summary>
    public bool KeepsNames => IsTracing || isAudited;

    /// <summary>The user's constraint that is being worked on.</summary>
    public Constraint? Source { get; set; }

    /// <summary>The integer that was last worked on for no constraint in particular.</summary>
    public IntCell? Cell { get; set; }

    public SortedDictionary<string, long> Counts()
    {
        var fired = new SortedDictionary<string, long>(StringComparer.Ordinal);
        for (int rule = 0; rule < counts.Length; rule++)
            if (counts[rule] > 0) fired[((Rule)rule).Name()] = counts[rule];
        return fired;
    }

    public void Name(Literal literal, string name)
    {
        if (KeepsNames) names.TryAdd(literal.Variable, name);
    }

    public void Fired(Rule rule, string effect)
    {
        if (rule == Rule.None) return;
        counts[(int)rule]++;
        trace?.Invoke(new(rule.Name(), effect, Source));
    }

    public void Equated(Rule rule, Literal a, Literal b) =>
        Fired(rule, !IsTracing ? "" : a.IsConstant ? $"{Show(b)} = {Show(a)}" : $"{Show(a)} = {Show(b)}");

    public void Narrowed(Rule rule, IntCell cell) =>
        Fired(rule, IsTracing ? $"{Show(cell)} in {Domain.OfRanges([.. cell.Domain.Ranges])}" : "");

    public void Unified(Rule rule, IntCell cell, IntView view) => Fired(rule, IsTracing ? $"{Show(cell)} = {Show(view)}" : "");

    public static string Show(IntView view) =>
        view.Scale switch { 1 => "", -1 => "-", _ => $"{view.Scale} * " } + $"{Show(view.Cell)}{view.Offset: + 0; - 0;''}";

    public static string Show(IntCell cell) => cell.Name ?? $"_i{cell.Id}";

    public string Show(Literal literal) => literal.IsConstant
        ? literal.IsNegative ? "0" : "1"
        : (literal.IsNegative ? "-" : "") + names.GetValueOrDefault(literal.Variable, $"_b{literal.Variable}");
}
