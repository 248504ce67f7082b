using BeeSharp.Statements;
using BeeSharp.Storage;

namespace BeeSharp.LocalSearch.Analysis;

/// <summary>
/// The compiler writes "a → sum" as a clause (¬a ∨ g) and a guarded sum, perhaps with half gates between. This puts a in the guard's
/// place, so that the sum's violation has a size and the sum can push a variable. A real choice between guards is left as it is.
/// </summary>
internal sealed class Implications
{
    private const int MaxCopies = 2;

    private readonly Draft draft;
    private readonly Dictionary<Atom, Guard> guards = [];
    private readonly Queue<int> clauses;

    private Implications(Draft draft) => (this.draft, clauses) = (draft, new(draft.All<Clause>().Select(clause => clause.Index)));

    public static void Inline(Draft draft)
    {
        var pass = new Implications(draft);
        pass.FindGuards();
        while (pass.guards.Count > 0 && pass.clauses.TryDequeue(out int index)) pass.Inline(index);
    }

    private static Atom? GuardOf(Statement? statement) => statement switch
    {
        Sum s => s.Guard,
        Different s => s.Guard,
        Gate { ImpliesInputs: true, FollowsFromInputs: false } s => s.Result,
        _ => null,
    };

    // Guards of comparisons first, and from those the half gates above them.
    private void FindGuards()
    {
        var found = new Queue<Atom>(
            from pair in draft.All<Statement>()
            where GuardOf(pair.Statement) is { Variable: not 0 }
            where pair.Statement is not Gate gate || gate.Inputs.Any(input => draft.IsWide(input.Variable))
            select GuardOf(pair.Statement)!.Value);
        PackedRows<int> uses = found.Count == 0 ? new() : draft.Uses();
        HashSet<Atom> seen = [];
        while (found.TryDequeue(out Atom atom))
        {
            if (!seen.Add(atom) || draft.IsDeclared(atom.Variable) || draft.CostOf(atom.Variable) != 0 || !draft.IsBoolean(atom)) continue;
            ArraySegment<int> own = uses[atom.Variable];
            int[] demands = [.. own.Where(index => GuardOf(draft.Statements[index]) == atom)];
            int[] supports = [.. own.Except(demands)];
            if (own.Distinct().Count() < own.Count || !supports.All(index => Wants(draft.Statements[index], atom))) continue;
            guards[atom] = new(demands) { Supports = supports.Length };
            foreach (int index in supports)
                if (draft.Statements[index] is Gate gate) found.Enqueue(gate.Result);
        }
    }

    private static bool Wants(Statement? statement, Atom atom) => statement switch
    {
        Clause s => s.Atoms.Contains(atom),
        Gate { ImpliesInputs: true, FollowsFromInputs: false } s => s.Inputs.Contains(atom),
        _ => false,
    };

    private void Inline(int index)
    {
        Atom[] atoms = ((Clause)draft.Statements[index]!).Atoms;
        if (Array.FindAll(atoms, guards.ContainsKey) is not [Atom atom]) return;
        Guard guard = guards[atom];
        if (guard.Supports > 1 && guard.Demands.Length > MaxCopies) return;

        Atom trigger = AllOf([.. atoms.Where(other => other != atom).Select(other => !other)]);
        foreach (int demand in guard.Demands) Copy(draft.Statements[demand]!, trigger);
        draft.Statements[index] = null;
        draft.Afterthoughts.Implied.Add((trigger, atom));
        if (--guard.Supports > 0) return;

        draft.Afterthoughts.Dropped.Add(atom);
        foreach (int demand in guard.Demands)
        {
            foreach (Atom input in (draft.Statements[demand] as Gate)?.Inputs ?? [])
                if (guards.TryGetValue(input, out Guard? inner)) inner.Supports--;
            draft.Statements[demand] = null;
        }
    }

    private Atom AllOf(Atom[] atoms)
    {
        if (atoms.Length < 2) return atoms.FirstOrDefault(Atom.True);
        Atom result = Atom.AtLeast(draft.NewVariable(0, 1), 1);
        draft.Statements.Add(new Gate(result, atoms, ImpliesInputs: true, FollowsFromInputs: true));
        return result;
    }

    private void Copy(Statement demand, Atom trigger)
    {
        if (demand is Sum sum) draft.Statements.Add(sum with { Guard = trigger });
        if (demand is Different different) draft.Statements.Add(different with { Guard = trigger });
        foreach (Atom input in (demand as Gate)?.Inputs ?? [])
        {
            if (guards.TryGetValue(input, out Guard? inner)) inner.Supports++;
            clauses.Enqueue(draft.Statements.Count);
            draft.Statements.Add(new Clause([!trigger, input]));
        }
    }

    /// <summary>The statements that it switches on, and how many want it to hold.</summary>
    private sealed record Guard(int[] Demands)
    {
        public int Supports { get; set; }
    }
}
