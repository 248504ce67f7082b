using BeeSharp.Engines.Sat;
using BeeSharp.Support;

namespace BeeSharp.Compiler;

/// <summary>
/// Follows a known solution through one store, and throws an <see cref="AuditException"/> at the first deduction that excludes it.
/// The store's doors report here. A fact about literals whose values the solution leaves open goes to <see cref="OpenClauses"/>.
/// </summary>
/// <remarks>
/// There is no false alarm because every sound fact holds once each of the compiler's own literals and integers takes its true value,
/// also where only half of its definition is encoded. <see cref="Witness"/> holds only such values, and what follows from the facts.
/// </remarks>
internal sealed class Audit(Store store, Solution known)
{
    private readonly OpenClauses open = new();
    private readonly List<Literal> undecided = [];
    private (string Verb, CoreConstraint? Constraint) activity = ("lowering", null);
    private Rule latestRule;

    public Solution Known => known;

    public Witness Witness { get; } = new(store, known);

    /// <summary>Ends the audit of this store, unless the known solution surely meets a condition that the store is to take on.</summary>
    public void Suppose(bool? isMet)
    {
        if (isMet != true) store.Audit = null;
    }

    /// <summary>Notes who is at work, such as "the clauses of" a constraint, to blame for what no rule does.</summary>
    public void Begin(string verb, CoreConstraint? constraint = null) => (activity, latestRule) = ((verb, constraint), Rule.None);

    public void Equated(Literal a, Literal b, Rule rule)
    {
        latestRule = rule;
        if (!Admits([!a, b], rule) || !Admits([a, !b], rule)) throw Failure(rule, $"it makes {Show(a)} equal to {Show(b)}");
    }

    public void Removed(IntView x, long low, long high, Rule rule)
    {
        latestRule = rule;
        if (Witness.Of(x) is { } value && low <= value && value <= high) throw Failure(rule, $"it takes the value {value} from {Show(x)}");
    }

    public void Unified(IntCell cell, IntView view, Rule rule)
    {
        latestRule = rule;
        long? value = Witness.Of(new IntView(cell));
        if (!Admits(view, value, rule)) throw Failure(rule, $"it makes {Show(new IntView(cell))}, which is {value}, equal to {Show(view)}");
    }

    public void Added(ReadOnlySpan<Literal> clause)
    {
        if (!Admits(clause, Rule.None)) throw Failure(Rule.None, $"it adds the clause {Show(clause)}");
    }

    /// <summary>
    /// Gives the literal the value of what it stands for, if that is known. For a literal from a cache, this recomputes the hit.
    /// </summary>
    public void Expect(Literal literal, bool? value, string meaning)
    {
        if (value is not { } holds) return;
        if (Witness.Of(literal) is null && !open.Mentions(literal)) Witness.Set(literal ^ !holds, isInferred: false);
        else if (!Admits([literal ^ !holds], Rule.None))
            throw Failure(Rule.None, $"{meaning} is {Show(holds)}, but it is given {Show(literal)}");
    }

    /// <summary>Likewise for an integer.</summary>
    public void Expect(IntView x, Int128? value, string meaning)
    {
        if (!Admits(x, value, Rule.None)) throw Failure(Rule.None, $"{meaning} is {value}, but it is given {Show(x)}");
    }

    /// <summary>guard → the condition, which is unknown if null.</summary>
    public void Require(Literal guard, bool? holds, string condition)
    {
        if (holds == false && !Admits([!guard], Rule.None)) throw Failure(Rule.None, $"it requires {condition}");
    }

    /// <summary>Makes sure that the open literals can satisfy all facts so far together.</summary>
    public void Settle()
    {
        if (open.Culprits(store.Budget.Cancellation) is { } steps)
            throw new AuditException(steps, "no values of the compiler's own literals satisfy what they say");
    }

    /// <summary>The store has no solution, so something must have excluded the known one.</summary>
    public AuditException Refuted()
    {
        Settle();
        return Failure(latestRule, "it finds a contradiction");
    }

    // A clause with one open literal gives that its value. It is kept all the same, so that a later conflict can be traced back to it.
    private bool Admits(ReadOnlySpan<Literal> clause, Rule rule)
    {
        undecided.Clear();
        var (unknowns, last) = (0, Literal.None);
        foreach (Literal literal in clause)
        {
            bool? value = Witness.Of(literal);
            if (value == true) return true;
            if (!Witness.IsGiven(literal)) undecided.Add(literal);
            if (value is null) (unknowns, last) = (unknowns + 1, literal);
        }
        if (undecided.Count == 0) return false;

        open.Add(undecided, Step(rule));
        if (unknowns == 1) Witness.Set(last, isInferred: true);
        if (unknowns == 0) Settle();
        return unknowns > 0;
    }

    private bool Admits(IntView x, Int128? value, Rule rule)
    {
        if (value is not { } wanted) return true;
        if (Witness.Of(x) is { } actual) return actual == wanted;
        if (Int128.Abs(wanted) > long.MaxValue || !x.Contains((long)wanted)) return false;
        long own = x.Resolved.CellRange((long)wanted, (long)wanted).From;
        if (Witness.LiteralOf(x.Root) is { } literal) return Admits([literal ^ own == 0], rule);
        Witness.Set(x.Root, own);
        return true;
    }

    private AuditStep Step(Rule rule)
    {
        var (verb, constraint) = activity;
        string name = rule != Rule.None ? $"the rule '{rule.Name()}'" : constraint is null ? verb : $"{verb} {constraint.GetType().Name}";
        return new(name, store.Log.Source);
    }

    private AuditException Failure(Rule rule, string detail) => new([Step(rule)], detail);

    private static string Show(bool value) => value ? "true" : "false";

    private string Show(Literal literal) => literal.IsConstant
        ? Show(literal == Literal.True)
        : store.Log.Show(literal) + (Witness.Of(literal) is { } value ? $" ({Show(value)})" : "");

    private string Show(ReadOnlySpan<Literal> clause) => $"[{string.Join(", ", clause.ToArray().Select(Show))}]";

    private static string Show(IntView x) => x.Cell == IntCell.Zero ? $"the constant {x.Offset}" : RuleLog.Show(x);
}
