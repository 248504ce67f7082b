using BeeSharp.Kinds;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// The compiler writes "a → sum" as a clause (¬a ∨ g) and a guarded sum, perhaps with half gates between. This puts a in the guard's
/// place, so that the sum's violation has a size and the sum can push a variable. A real choice between guards is left as it is.
/// </summary>
internal sealed class GuardInliner
{
    private const int MaxCopies = 2;

    private readonly NetworkPlan plan;
    private readonly Dictionary<Atom, Guard> guards = [];
    private readonly Queue<int> clauses;

    private GuardInliner(NetworkPlan plan) => (this.plan, clauses) = (plan, new(plan.All<Clause>().Select(clause => clause.Index)));

    public static void Inline(NetworkPlan plan)
    {
        var pass = new GuardInliner(plan);
        pass.FindGuards();
        while (pass.guards.Count > 0 && pass.clauses.TryDequeue(out int index)) pass.Inline(index);
    }

    private static Atom? GuardOf(Statement? statement) => statement switch
    {
        GuardedStatement s => s.Guard,
        ConjunctionStatement { ImpliesInputs: true, FollowsFromInputs: false } s => s.Result,
        _ => null,
    };

    // Guards of comparisons first, and from those the half gates above them.
    private void FindGuards()
    {
        var found = new Queue<Atom>(
            from pair in plan.All<Statement>()
            where GuardOf(pair.Statement) is { Variable: not 0 }
            where pair.Statement is not ConjunctionStatement gate || gate.Inputs.Any(input => plan.IsWide(input.Variable))
            select GuardOf(pair.Statement)!.Value);
        PackedRows<int> uses = found.Count == 0 ? new() : plan.Uses();
        HashSet<Atom> seen = [];
        while (found.TryDequeue(out Atom atom))
        {
            if (!seen.Add(atom) || plan.IsDeclared(atom.Variable) || plan.CostOf(atom.Variable) != 0 || !plan.IsBoolean(atom)) continue;
            ArraySegment<int> own = uses[atom.Variable];
            int[] demands = [.. own.Where(index => GuardOf(plan.Statements[index]) == atom)];
            int[] supports = [.. own.Except(demands)];
            if (own.Distinct().Count() < own.Count || !supports.All(index => Wants(plan.Statements[index], atom))) continue;
            guards[atom] = new(demands) { Supports = supports.Length };
            foreach (int index in supports)
                if (plan.Statements[index] is ConjunctionStatement gate) found.Enqueue(gate.Result);
        }
    }

    private static bool Wants(Statement? statement, Atom atom) => statement switch
    {
        Clause s => s.Atoms.Contains(atom),
        ConjunctionStatement { ImpliesInputs: true, FollowsFromInputs: false } s => s.Inputs.Contains(atom),
        _ => false,
    };

    private void Inline(int index)
    {
        Atom[] atoms = ((Clause)plan.Statements[index]!).Atoms;
        if (Array.FindAll(atoms, guards.ContainsKey) is not [Atom atom]) return;
        Guard guard = guards[atom];
        if (guard.Supports > 1 && guard.Demands.Length > MaxCopies) return;

        Atom trigger = AllOf([.. atoms.Where(other => other != atom).Select(other => !other)]);
        foreach (int demand in guard.Demands) Copy(plan.Statements[demand]!, trigger);
        plan.Statements[index] = null;
        plan.Postsolve.Implied.Add((trigger, atom));
        if (--guard.Supports > 0) return;

        plan.Postsolve.Dropped.Add(atom);
        foreach (int demand in guard.Demands)
        {
            foreach (Atom input in (plan.Statements[demand] as ConjunctionStatement)?.Inputs ?? [])
                if (guards.TryGetValue(input, out Guard? inner)) inner.Supports--;
            plan.Statements[demand] = null;
        }
    }

    private Atom AllOf(Atom[] atoms)
    {
        if (atoms.Length < 2) return atoms.FirstOrDefault(Atom.True);
        Atom result = Atom.AtLeast(plan.NewVariable(0, 1), 1);
        plan.Statements.Add(new ConjunctionStatement(result, atoms, ImpliesInputs: true, FollowsFromInputs: true));
        return result;
    }

    private void Copy(Statement demand, Atom trigger)
    {
        if (demand is GuardedStatement guarded) plan.Statements.Add(guarded with { Guard = trigger });
        foreach (Atom input in (demand as ConjunctionStatement)?.Inputs ?? [])
        {
            if (guards.TryGetValue(input, out Guard? inner)) inner.Supports++;
            clauses.Enqueue(plan.Statements.Count);
            plan.Statements.Add(new Clause([!trigger, input]) { Id = demand.Id });
        }
    }

    /// <summary>The statements that it switches on, and how many want it to hold.</summary>
    private sealed record Guard(int[] Demands)
    {
        public int Supports { get; set; }
    }
}
