using BeeSharp.Compiler;
using BeeSharp.Engines.Lp;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Engines.Propagation;

/// <summary>
/// Solves the linear relaxation under the present bounds. The simplex only suggests how to combine the rows: what is propagated is that
/// combination, an exact inequality like any other sum. It gives the bound, the refutations and the reduced-cost fixing.
/// </summary>
internal sealed class LinearRelaxation : Propagator
{
    private const int NoRoom = -1, RoundsInTree = 2;

    private readonly Trail trail;
    private readonly CutPool pool;
    private readonly long[] low, high;
    private readonly List<Inference> inferences = [];

    // The cost without its constant; a constant if there is no cost.
    private readonly Affine objective;

    // The one column that has a cost, if there is just one.
    private readonly (int Column, bool IsMaximized)? sole;

    // The greatest objective when the last solution was propagated; null if that solution is out of date.
    private long? propagatedFor;

    // No later inference has an event on the trail.
    private int alive;

    private LinearRelaxation(Trail trail, RowSet rows, long[] costs, Affine objective)
    {
        (this.trail, this.objective, Variables) = (trail, objective, [.. rows.Variables]);
        (Program, pool) = rows.Build(costs);
        if (costs.Index().Where(cost => cost.Item != 0).ToArray() is [var only]) sole = (only.Index, only.Item < 0);
        (low, high) = ([.. Program.Root.Low], [.. Program.Root.High]);
    }

    public override Priority Priority => Priority.Last;

    public LinearProgram Program { get; }

    /// <summary>The engine's variable for each column.</summary>
    public int[] Variables { get; }

    /// <summary>Whether the program's values are optimal under the present bounds.</summary>
    public bool IsSolved => propagatedFor is not null;

    /// <summary>How many columns are not fixed at the root.</summary>
    public int OpenColumns => Variables.Count(variable => trail.RootSpan(variable) > 0);

    /// <summary>How many values the root leaves to an objective of one column; else 0.</summary>
    public long OpenCosts => sole is var (column, _) ? trail.RootSpan(Variables[column]) + 1 : 0;

    /// <summary>Whether the last round of cuts entered rows of the model.</summary>
    public bool HadLazyRows => pool.HadLazyRows;

    /// <summary>The most work for one solve.</summary>
    public long Patience { get; set; } = 25_000;

    /// <summary>Adds the relaxation of loaded statements to their engine. Null if they have no rows.</summary>
    public static LinearRelaxation? AddTo(Loader loader, Problem problem, Affine cost)
    {
        CostSum? sum = problem.Cost;
        LcgEngine engine = loader.Engine;
        var rows = new RowSet(loader);
        var (terms, constant) = sum is null ? ([], 0) : loader.Of(sum.Terms);
        (long, Affine)[] parts = Array.ConvertAll(terms, term => (term.Factor, Affine.Of(term.Side)));
        new Linearization(loader, rows, terms.Select(term => term.Variable)).Add(problem);
        if (rows.Count == 0 || engine.IsRefuted) return null;

        var (columns, coefficients, fixedPart) = rows.OverColumns(rows.Fits(parts) ? parts : []);
        var costs = new long[rows.Variables.Count];
        foreach (var (column, coefficient) in columns.Zip(coefficients)) costs[column] += coefficient;
        Affine objective = Affine.Constant(0);
        if (columns.Length > 0)
        {
            Addend[] open = [.. columns.Zip(coefficients, (column, coefficient) => Addend.Of(coefficient, rows.Variables[column]))];
            objective = engine.NewInteger(
                open.Sum(term => term.Factor * engine.Trail.Lower(term.Side)),
                open.Sum(term => term.Factor * engine.Trail.Upper(term.Side)));
            Int128 offset = sum!.Constant + constant + fixedPart;
            loader.Sums.Add(Atom.True, [(1, cost), (-1, objective)], offset, offset);
        }
        var relaxation = new LinearRelaxation(engine.Trail, rows, costs, objective);
        engine.Add(relaxation, 4L * rows.Variables.Count + 8L * rows.Count);
        return relaxation;
    }

    public override void Watch(Watchers watchers)
    {
        watchers.OnMin(-objective, this);
        foreach (int variable in Variables) watchers.OnBounds(Affine.Of(variable), this);
    }

    /// <summary>At a settled root: adds a round of cuts, and tells whether there were any. The engine must then be woken.</summary>
    public bool Cut()
    {
        bool hasCut = IsSolved && pool.Separate() > 0;
        if (hasCut) propagatedFor = null;
        return hasCut;
    }

    public void Restudy() => pool.Restudy();

    public override bool Propagate(Trail trail)
    {
        PassBounds();
        if (propagatedFor == trail.Max(objective)) return true;

        LpStatus status = Solve();
        int rounds = trail.Level > 0 ? RoundsInTree : 0;
        while (rounds-- > 0 && status == LpStatus.Optimal && pool.Separate(isAtRoot: false) > 0) status = Solve();
        propagatedFor = status == LpStatus.Optimal ? trail.Max(objective) : null;
        return PropagateCertificate();
    }

    public override void Explain(Atom atom, int data, Reason reason)
    {
        var (number, pushed, factor) = reason.Kept(data);
        Inference inference = inferences[number];
        long spare = -inference.Room - 1 + (pushed == NoRoom ? 0 : factor * ((!atom).Value - reason.Lower(new(pushed))));
        foreach (var (term, least) in inference.Risen)
        {
            if (term.Side.Index == pushed) continue;
            long relief = Math.Min(least - reason.RootLower(term.Side), spare / term.Factor);
            spare -= relief * term.Factor;
            reason.Add(new(term.Side, least - relief));
        }
        reason.Charge(4L * inference.Risen.Count);
    }

    private LpStatus Solve() => Program.Solve(
        objective.IsConstant ? long.MaxValue : trail.Max(objective), LinearProgram.WorkPerTick * Budget.TicksPerUnit * Patience);

    // A solution stays optimal while the bounds only close in round it.
    private void PassBounds()
    {
        for (int column = 0; column < Variables.Length; column++)
        {
            long least = trail.Min(Variables[column]), most = trail.Max(Variables[column]);

            // Held at the bound that it has proved itself, the program would be flat: no reduced costs, and no branch better than another.
            if (column == sole?.Column) (least, most) = sole.Value.IsMaximized ? (least, high[column]) : (low[column], most);
            bool narrowsRoot = trail.Level == 0 && (least > Program.Root.Low[column] || most < Program.Root.High[column]);
            if (least == low[column] && most == high[column] && !narrowsRoot) continue;
            if (IsSolved && (least < low[column] || most > high[column] || !IsWithin(Program.Value(column), least, most)))
                propagatedFor = null;
            (low[column], high[column]) = (least, most);
            if (narrowsRoot) Program.TightenRoot(column, least, most);
            else Program.SetBounds(column, least, most);
        }
        trail.Charge(Variables.Length);
    }

    private static bool IsWithin(double value, long least, long most) => value > least - 1e-6 && value < most + 1e-6;

    private Addend TermAt(int position) => position < Program.Certificate.Columns.Length
        ? Addend.Of(Program.Certificate.Coefficients[position], Variables[Program.Certificate.Columns[position]])
        : new(Program.Certificate.Scale, -objective.Side);

    private bool PropagateCertificate()
    {
        Certificate certificate = Program.Certificate;
        int count = certificate.Columns.Length + (certificate.Scale > 0 && !objective.IsConstant ? 1 : 0);
        Inference inference = NextInference(out int number);
        inference.Room = -certificate.Constant;
        for (int position = 0; position < count; position++)
        {
            Addend term = TermAt(position);
            long least = trail.Lower(term.Side);
            inference.Room -= term.Factor * least;
            if (least > trail.RootLower(term.Side)) inference.Risen.Add((term, least));
        }
        trail.Charge(6L * count + 10L * inference.Risen.Count);

        // Reasons spend what they can spare on the terms that have risen least.
        inference.Risen.Sort(CompareRises);
        long room = inference.Room;
        if (room < 0) return trail.Infer(Atom.False, this, trail.Keep(new(number, NoRoom, 0)));
        for (int position = 0; position < count; position++)
        {
            var (factor, side) = TermAt(position);
            if (factor * (trail.Upper(side) - trail.Lower(side)) > room)
                trail.Infer(!new Atom(side, trail.Lower(side) + room / factor + 1), this, trail.Keep(new(number, side.Index, factor)));
        }
        return true;
    }

    private int CompareRises((Addend Term, long Least) a, (Addend Term, long Least) b) =>
        (a.Term.Factor * (a.Least - trail.RootLower(a.Term.Side))).CompareTo(b.Term.Factor * (b.Least - trail.RootLower(b.Term.Side)));

    // One whose first event is no longer on the trail is used again.
    private Inference NextInference(out int number)
    {
        bool IsAlive(int k) =>
            inferences[k].Position is var at && at < trail.Count && trail[at].Cause == Id && trail.Kept(trail[at].Data).Subject == k;
        for (number = alive; number > 0 && !IsAlive(number - 1);) number--;
        if (number == inferences.Count) inferences.Add(new());
        alive = number + 1;
        inferences[number].Position = trail.Count;
        inferences[number].Risen.Clear();
        return inferences[number];
    }

    /// <summary>What explains the bounds that one certificate gave.</summary>
    private sealed class Inference
    {
        public int Position { get; set; }

        public long Room { get; set; }

        /// <summary>The terms that were above their bounds at the root, with their bounds.</summary>
        public List<(Addend Term, long Least)> Risen { get; } = [];
    }
}
