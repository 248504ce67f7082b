using System.Runtime.InteropServices;
using BeeSharp.Compiler;
using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>A session whose constraints become statements. Its propagating engine is loaded only once someone searches in it.</summary>
internal sealed class PropagationSession : Session
{
    public const string EngineName = "propagation";

    private readonly ProblemBuilder builder;
    private readonly StatementSink sink;
    private readonly Loader loader;
    private readonly Dictionary<Objective, Affine> costs = new(ReferenceEqualityComparer.Instance);
    private readonly List<Atom[]> exclusions = [];
    private Affine[] projection = [];
    private int statementsLoaded, cutsSeen;
    private long callWork;

    public PropagationSession(OpenModel source) : base(source)
    {
        builder = new(Compilation);
        (sink, Stated) = (builder.Sink, new(Problem.Refuted, Compilation));
        loader = new(source.Options.NewEngine(0, source.Compilation.Store.Budget.Cancellation));
    }

    public override string Name => EngineName;

    public override CancellationToken Cancellation
    {
        set => base.Cancellation = loader.Engine.Budget.Cancellation = value;
    }

    public override long WorkPerConflict => 50 + (loader.Engine.Conflicts > 100 ? loader.Engine.Work / loader.Engine.Conflicts : 50);

    /// <summary>The problem of the latest search.</summary>
    public StatedProblem Stated { get; private set; }

    /// <summary>Whether another session states the search's problem, so that cuts come in the model's terms only.</summary>
    public bool IsCopy { get; init; }

    public bool IsLoaded => loader.VariableCount > 0;

    /// <summary>What its engine searches on in the latest question.</summary>
    public Optimizer Optimizer => field = field?.Problem == Problem ? field : NewOptimizer();

    protected override long SearchWork => loader.Engine.Work + callWork;

    private Problem Problem => Stated.Problem;

    public override bool Flush(params IReadOnlyList<Literal> literals) => Compilation.Attempt(() =>
    {
        builder.Flush();
        foreach (Literal literal in literals) sink.AtomOf(literal);
    });

    public override SatStatus Search(IReadOnlyList<Literal> assumptions, long work)
    {
        Load();
        if (Compilation.IsRefuted) return SatStatus.Unsatisfiable;
        loader.Engine.BranchingRule = null;
        callWork += 10 + assumptions.Count / 4;
        return loader.Engine.Solve(AtomsOf(assumptions), work);
    }

    public override List<int> Core(IReadOnlyList<Literal> assumptions) => Compilation.IsRefuted ? [] : loader.Engine.Core;

    public override Candidate Candidate() =>
        Question is null ? new(builder.Decode(loader.ReadSolution()), Name)
        : Stated.CandidateOf(loader.ReadSolution()[..Problem.Domains.Length], Name);

    public override void PreferNothing() => loader.Engine.Brancher.FollowsTargets = false;

    public override void Dispose()
    {
    }

    /// <summary>Loads its engine, and takes in the search's new dominance cuts.</summary>
    public void AddCuts()
    {
        List<DominanceCut> news = Exchange.Cuts.Since(ref cutsSeen);
        if (IsCopy) news = news.ConvertAll(cut => cut with { Bound = null });
        Require([.. news.Where(cut => cut.Bound is null).Select(cut => cut.Condition).OfType<BoolExpr>()]);

        // A known solution that the dominance cuts exclude is rightly lost.
        if (news.Count > 0 && (Store.Audit is null || Problem.Known is null)) (Store.Audit, loader.Engine.Observer) = (null, null);
        Load();
        if (Compilation.IsRefuted) return;
        foreach (Atom bound in news.Select(cut => cut.Bound).OfType<Atom>()) loader.Engine.AddClause(loader.Of(bound));
    }

    /// <summary>Gives the engine the statements and exclusions that it lacks.</summary>
    public void Load() => Compilation.Attempt(() =>
    {
        if (statementsLoaded < sink.Statements.Count || loader.VariableCount < sink.Domains.Count) LoadStatements();
        foreach (Atom[] clause in exclusions) loader.Engine.AddClause(Array.ConvertAll(clause, loader.Of));
        exclusions.Clear();
    });

    protected override void Begin(IntView[] projection)
    {
        Stated = new(Problem.Refuted, Compilation);
        SearchStep<IntView>[] plan = [.. Compilation.Model.SearchPlan.Select(step => step.Over(Compilation.ViewOf))];
        builder.Flush();
        this.projection = sink.AffinesOf(projection);
        Problem problem = builder.Snapshot(
            [.. Question.Assumptions.Select(sink.AtomOf)],
            Question.Cost?.StatedIn(sink),
            [.. plan.Select(step => step.Over(sink.AffineOf))],
            Query.Hints);
        long valueWork = Store.Options.KeepsRoutes ? 0 : StatedProblem.ValueWorkOf(problem);
        if (Store.Audit is { } audit) problem = problem with { Known = KnownIn(audit) };

        // Hints, and a search annotation without an objective, ask for a certain solution even if another is as good.
        bool anyWillDo = problem.Hints is [] && (problem.Plan is [] || problem.Cost is not null);
        if (Query.MayPrune && anyWillDo && !IsCopy && Store.Options.Allows(Technique.DualReductions)) problem = Reduced(problem);
        Stated = new(problem, Compilation) { ValueWork = valueWork };
    }

    protected override void Exclude(long[] values)
    {
        exclusions.Add([.. projection.SelectMany((x, i) => new[] { !x.AtLeast(values[i]), !x.AtMost(values[i]) })]);
        if (Store.Audit is not { } audit || !Query.Projection.Select(audit.Known.ValueOf).SequenceEqual(values)) return;
        Store.Audit = null;
        loader.Engine.Observer = null;
    }

    private void LoadStatements()
    {
        Compilation.Clock.Start("loading");
        try
        {
            while (loader.VariableCount < sink.Domains.Count) loader.Declare(sink.Domains[loader.VariableCount]);
            if (Store.Audit is { } audit && (statementsLoaded == 0 || loader.Engine.Observer is not null))
                loader.Audit(sink.FactsOf(audit.Witness));
            loader.Load(CollectionsMarshal.AsSpan(sink.Statements)[statementsLoaded..]);
            statementsLoaded = sink.Statements.Count;
        }
        catch (LimitException)
        {
            if (loader.Current is { } statement) Store.Log.Source = sink.SourceOf(statement);
            else sink.Blame(loader.VariableCount);
            throw;
        }
    }

    private Problem Reduced(Problem problem)
    {
        var (reductions, terms) = (new DualReductions(problem, Cancellation), new ModelTerms(Compilation.Model, problem));
        callWork += reductions.Work;
        Exchange.Cuts.Add(reductions.Bounds.Select(bound => new DominanceCut(bound, terms.Of(bound))));
        return reductions.Narrowed();
    }

    // A solution that the question's own conditions exclude has nothing to say.
    private KnownAssignment? KnownIn(Audit audit)
    {
        if (!Query.Conditions.All(condition => audit.Known[condition])) return null;
        long cost = Query.Objective is var (value, maximize, _) ? audit.Known[value] * (maximize ? -1 : 1) : 0;
        return new([.. sink.FactsOf(audit.Witness)], cost);
    }

    private Atom[] AtomsOf(IEnumerable<Literal> literals) => [.. literals.Select(literal => loader.Of(sink.AtomOf(literal)))];

    private Optimizer NewOptimizer()
    {
        Load();
        if (Compilation.IsRefuted) return Optimizer.Over(Problem.Refuted, Source.Options.NewEngine(0, Cancellation));
        Affine cost = default;
        if (Problem.Cost is { } sum && !costs.TryGetValue(Query.Objective!, out cost))
            costs[Query.Objective!] = cost = loader.AddCost(sum);
        return new(Problem, loader, cost) { Assumptions = AtomsOf(Question.Assumptions), MayCommit = Query.MayCommit };
    }
}
