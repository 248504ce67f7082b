using System.Runtime.CompilerServices;
using BeeSharp.Engines.Sat;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Engines.Propagation;

/// <summary>Makes decisions in its own way for as long as it has any.</summary>
internal interface IBranchingRule
{
    bool AllowsRestarts => true;

    /// <summary>An atom that is neither true nor false; null if the rule has nothing more to say.</summary>
    Atom? Next();

    void OnBacktrack();
}

/// <summary>
/// Decides on the variable that recent conflicts have involved most, toward the best solution's value or else its own last one.
/// Integers that Booleans determine come last and take the value that the objective prefers, so a schedule is always shifted left.
/// </summary>
internal sealed class Brancher(Trail trail, int seed)
{
    private const int RecordPeriod = 1000;

    private readonly VariableOrder leaders = new(), followers = new();
    private readonly Random random = new(seed);
    private State[] states = [];
    private bool hasTargets, hasGivenTargets;

    // The longest trail without a conflict. None is noted in the first period, and each later, longer period starts afresh.
    private int record = int.MaxValue;
    private long periods = 1, conflictsLeft = RecordPeriod;

    public void Add(int variable, bool isBoolean)
    {
        if (variable >= states.Length)
        {
            Array.Resize(ref states, 2 * variable + 30);
            leaders.Resize(states.Length);
            followers.Resize(states.Length);
        }
        long least = trail.Min(variable);
        states[variable] = new() { Saved = least, Target = least, Pivot = least, Leads = isBoolean, IsBoolean = isBoolean };
        if (seed != 0) leaders.Bump(variable, random.NextDouble() / 1000);
        OrderOf(variable).Insert(variable);
    }

    /// <summary>For an integer that is a choice in its own right, unless <see cref="Follow"/> says otherwise.</summary>
    public void Lead(int variable)
    {
        if (variable == 0 || states[variable].MustFollow) return;
        states[variable].Leads = true;
        leaders.Insert(variable);
    }

    /// <summary>For an integer whose value or order Booleans decide.</summary>
    public void Follow(int variable)
    {
        if (variable == 0 || states[variable].IsBoolean) return;
        (states[variable].Leads, states[variable].MustFollow) = (false, true);
        followers.Insert(variable);
    }

    /// <summary>Tells that the objective wants this side low.</summary>
    public void KeepLow(Side side)
    {
        ref State state = ref states[side.Variable];
        state.PrefersHigh = side.IsNegated;
        state.Saved = state.Target = side.Given(trail.Lower(side));
        followers.Bump(side.Variable, 1e-6);
    }

    /// <summary>Has the search try this value from now on.</summary>
    public void Aim(int variable, long value)
    {
        states[variable].Target = states[variable].Saved = value;
        hasTargets = hasGivenTargets = true;
    }

    /// <summary>Aims at the solution on the trail.</summary>
    public void AimAtTrail()
    {
        for (int variable = 1; variable < trail.VariableCount; variable++) Aim(variable, trail.Min(variable));
        trail.Charge(trail.VariableCount);
    }

    /// <summary>Whether decisions go toward the targets, and not toward each variable's last value.</summary>
    public bool FollowsTargets { get; set; } = true;

    /// <summary>Whether the targets are hints, which even the integers that Booleans determine should meet.</summary>
    public bool MeetsAllTargets { get; set; }

    public long TargetOf(int variable) => variable == 0 ? 0 : states[variable].Target;

    public long TargetOf(Affine x) => x.Given(TargetOf(x.Variable));

    public double ActivityOf(int variable) => OrderOf(variable).ActivityOf(variable);

    public void Bump(Atom atom)
    {
        states[atom.Variable].Pivot = atom.IsUpper ? 1 - atom.Value : atom.Value;
        OrderOf(atom.Variable).Bump(atom.Variable);
    }

    public void OnConflict(in Event culprit)
    {
        leaders.Age();
        followers.Age();
        if (!hasGivenTargets) AimAtLongest(trail.EndOf(culprit.Level - 1));

        // Trying one value after another could take for ever, so an integer whose decisions keep failing takes longer strides.
        ref State state = ref states[culprit.Side.Variable];
        if (culprit.Cause == Event.NoCause && !state.IsBoolean) state.Stride = Math.Min(2 * state.Stride + 1, Domain.Limit);
    }

    /// <summary>Called for each event that is undone, the latest first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release(in Event undone)
    {
        int variable = undone.Side.Variable;
        ref State state = ref states[variable];
        state.Saved = Obeying(undone, state.Saved);
        (state.Leads ? leaders : followers).Insert(variable);
    }

    /// <summary>Null if every variable is fixed.</summary>
    public Atom? Next()
    {
        if (NextOpen(leaders, leads: true) is > 0 and var leader) return Toward(leader);
        if (NextOpen(followers, leads: false) is not (> 0 and var follower)) return null;
        return MeetsAllTargets ? Toward(follower) : ToExtreme(follower);
    }

    /// <summary>A decision on a variable that is not fixed.</summary>
    public Atom Toward(int variable)
    {
        ref State state = ref states[variable];
        long min = trail.Min(variable), max = trail.Max(variable);
        long wanted = hasTargets && FollowsTargets ? state.Target : state.Saved;
        if (min < state.Pivot && state.Pivot <= max) return Atom.AtLeast(variable, state.Pivot) ^ wanted < state.Pivot;
        if (wanted <= min) return Low(Side.Of(variable));
        return wanted >= max ? Low(-Side.Of(variable)) : Atom.AtMost(variable, wanted) ^ state.PrefersHigh;
    }

    private static long Obeying(in Event change, long value) =>
        change.Side.IsNegated ? Math.Min(value, -change.New) : Math.Max(value, change.New);

    private VariableOrder OrderOf(int variable) => states[variable].Leads ? leaders : followers;

    // For want of a solution or hints, the targets are the longest trail that lately had no conflict (Biere and Fleury 2020).
    private void AimAtLongest(int length)
    {
        if (--conflictsLeft == 0) (record, conflictsLeft) = (0, RecordPeriod * ++periods);
        if (length <= record) return;
        (record, hasTargets) = (length, true);
        for (int index = 0; index < length; index++)
        {
            ref long target = ref states[trail[index].Side.Variable].Target;
            target = Obeying(trail[index], target);
        }
        trail.Charge(2L * length);
    }

    // An integer may need several decisions, so it stays in its heap until it is fixed.
    private int NextOpen(VariableOrder order, bool leads)
    {
        while (order.Top != 0 && (trail.IsFixed(order.Top) || states[order.Top].Leads != leads))
        {
            order.Pop();
            trail.Charge(20);
        }
        return order.Top;
    }

    private Atom ToExtreme(int variable) => Low(Side.Of(variable).NegatedIf(states[variable].PrefersHigh));

    private Atom Low(Side side)
    {
        ref long stride = ref states[side.Variable].Stride;
        long least = trail.Lower(side);
        stride = Math.Min(stride, (trail.Upper(side) - least) / 2);
        return !new Atom(side, least + stride + 1);
    }

    private struct State
    {
        /// <summary>Its last value, the one to aim at, and the threshold that a conflict last asked about.</summary>
        public long Saved, Target, Pivot;

        /// <summary>How far past its bound a decision reaches.</summary>
        public long Stride;

        public bool IsBoolean, Leads, MustFollow, PrefersHigh;
    }
}
