using System.Runtime.InteropServices;
using BeeSharp.Compiler;
using BeeSharp.Engines.Propagation;
using BeeSharp.Engines.Sat;
using BeeSharp.Formats.Maps;
using BeeSharp.Kinds;
using BeeSharp.Modeling;
using BeeSharp.Problems;

namespace BeeSharp.Search;

/// <summary>
/// A session whose constraints become statements. It has a propagating engine of its own, loaded only once someone searches in it,
/// and hands the statements as a <see cref="Problem"/> to the strategies that need none.
/// </summary>
internal sealed class PropagationSession : Session
{
    public const string EngineName = "propagation";

    private const long WorkPerValue = 3, MostValues = 4096;

    private readonly ProblemBuilder builder;
    private readonly StatementSink sink;
    private readonly Loader loader;
    private readonly Dictionary<Objective, Affine> costs = new(ReferenceEqualityComparer.Instance);
    private readonly List<Atom[]> exclusions = [];
    private Affine[] projection = [];
    private int statementsLoaded, cutsSeen;
    private long callWork;

    private readonly Lock completing = new();
    private (Solution? Of, long[]? Assignment) completed;

    public PropagationSession(OpenModel source) : base(source)
    {
        builder = new(Compilation);
        sink = builder.Sink;
        loader = new(source.Options.NewEngine(0, source.Compilation.Store.Budget.Cancellation));
    }

    public override string Name => EngineName;

    public override CancellationToken Cancellation
    {
        set => base.Cancellation = loader.Engine.Budget.Cancellation = value;
    }

    public override long WorkPerConflict => 50 + (loader.Engine.Conflicts > 100 ? loader.Engine.Work / loader.Engine.Conflicts : 50);

    /// <summary>The latest question, with its assumptions as facts. If the model is refuted, it is one empty clause.</summary>
    public Problem Problem { get; private set; } = Problem.Refuted;

    public ModelTerms Terms { get; private set; } = null!;

    /// <summary>About the work of giving an engine the Booleans for single values and edges that its global constraints need.</summary>
    public long ValueWork { get; private set; }

    public bool IsLoaded => loader.VariableCount > 0;

    /// <summary>What its engine searches on in the latest question.</summary>
    public Optimizer Optimizer => field = field?.Problem == Problem ? field : NewOptimizer();

    protected override long SearchWork => loader.Engine.Work + callWork;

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
        : CandidateOf(loader.ReadSolution()[..Problem.Domains.Length], Name);

    /// <summary>Any thread may call this.</summary>
    public Candidate CandidateOf(long[] assignment, string finder) =>
        new(Compilation.Completed([.. Problem.ModelVariables.Select(x => x.ValueIn(assignment))]), finder) { Assignment = assignment };

    /// <summary>
    /// The best solution in the problem's variables, and the work of getting it there if a SAT solver found it. Any thread may call this.
    /// </summary>
    public (long[]? Assignment, long Work) BestAssignment()
    {
        if (Question.Search.BestAssignment is { } own) return (own, 0);
        if (Question.Search.Incumbent.Best is not { } best) return (null, 0);
        lock (completing)
        {
            if (completed.Of == best) return (completed.Assignment, 0);
            Domain[] domains = [.. Problem.Domains];
            foreach (var (variable, value) in Problem.Assignments(best.Values)) domains[variable] = Domain.Range(value, value);
            Optimizer rest = Optimizer.Over(Problem with { Domains = domains, Known = null }, Source.Options.NewEngine(0, Cancellation));
            completed = (best, rest.Run(Question.Search.Cost, work: 4 * rest.Engine.Work + 2000).Best);
            return (completed.Assignment, rest.Engine.Work);
        }
    }

    public override void PreferNothing() => loader.Engine.Brancher.FollowsTargets = false;

    public override void Dispose()
    {
    }

    /// <summary>Loads its engine, and takes in the search's new dominance cuts.</summary>
    public void Learn()
    {
        List<DominanceCut> news = Question.Search.Cuts.Since(ref cutsSeen);
        Require([.. news.Where(cut => cut.Bound is null).Select(cut => cut.Condition!)]);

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
        // The best solution may carry over to the next objective, but the new problem has more variables.
        (Problem, completed) = (Problem.Refuted, default);
        SearchStep<IntView>[] plan = [.. Compilation.Model.SearchPlan.Select(step => step.Over(Compilation.ViewOf))];
        builder.Flush();
        this.projection = sink.AffinesOf(projection);
        Problem = builder.Snapshot(
            [.. Question.Assumptions.Select(sink.AtomOf)],
            Question.Cost?.StatedIn(sink),
            [.. plan.Select(step => step.Over(sink.AffineOf))],
            Question.Search.Hints);
        Terms = new(Compilation.Model, Problem);
        IEnumerable<int> counted = Problem.Structure.Countings.SelectMany(each => each.Items, (_, item) => item.Variable).Distinct();
        ValueWork = WorkPerValue * counted.Select(variable => Problem.Domains[variable].Count).Where(count => count <= MostValues).Sum()
            + Problem.Statements.OfType<IPropagated>().Sum(statement => statement.ExtraWork);
        if (Store.Audit is { } audit) Problem = Problem with { Known = KnownIn(audit) };

        // Hints, and a search annotation without an objective, ask for a certain solution even if another is as good.
        bool anyWillDo = Problem.Hints is [] && (Problem.Plan is [] || Problem.Cost is not null);
        if (Question.Search.MayPrune && anyWillDo && Store.Options.Allows(Technique.DualReductions)) Reduce();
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

    private void Reduce()
    {
        var reductions = new DualReductions(Problem, Cancellation);
        Problem = reductions.Narrowed();
        callWork += reductions.Work;
        Question.Search.Cuts.Add(reductions.Bounds.Select(bound => new DominanceCut(bound, Terms.Of(bound))));
    }

    protected override void Exclude(long[] values)
    {
        exclusions.Add([.. projection.SelectMany((x, i) => new[] { !x.AtLeast(values[i]), !x.AtMost(values[i]) })]);
        if (Store.Audit is not { } audit || !Question.Search.Projection.Select(audit.Known.ValueOf).SequenceEqual(values)) return;
        Store.Audit = null;
        loader.Engine.Observer = null;
    }

    // A solution that the question's own conditions exclude has nothing to say.
    private KnownAssignment? KnownIn(Audit audit)
    {
        if (!Question.Search.Conditions.All(condition => audit.Known[condition])) return null;
        long cost = Question.Search.Objective is var (value, maximize, _) ? audit.Known[value] * (maximize ? -1 : 1) : 0;
        return new([.. sink.FactsOf(audit.Witness)], cost);
    }

    private Atom[] AtomsOf(IEnumerable<Literal> literals) => [.. literals.Select(literal => loader.Of(sink.AtomOf(literal)))];

    private Optimizer NewOptimizer()
    {
        Load();
        if (Compilation.IsRefuted) return Optimizer.Over(Problem.Refuted, Source.Options.NewEngine(0, Cancellation));
        Affine cost = default;
        if (Problem.Cost is { } sum && !costs.TryGetValue(Question.Search.Objective!, out cost))
            costs[Question.Search.Objective!] = cost = loader.AddCost(sum);
        return new(Problem, loader, cost) { Assumptions = AtomsOf(Question.Assumptions), MayCommit = Question.Search.MayCommit };
    }
}
