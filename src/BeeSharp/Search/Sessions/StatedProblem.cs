using BeeSharp.Compiler;
using BeeSharp.Engines.Propagation;
using BeeSharp.Formats.Maps;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Search;

/// <summary>One search's query as a problem, and the way between its variables and the model's. Any thread may use it.</summary>
internal sealed class StatedProblem(Problem problem, Compilation compilation)
{
    private const long WorkPerValue = 3, MostValues = 4096;

    private readonly Lock completing = new();
    private readonly Lock reading = new();
    private (bool IsRead, Project? Project) project;
    private (Candidate? Of, long[]? Assignment) completed;

    /// <summary>The query's conditions are facts in it. If the model is refuted, it is one empty clause.</summary>
    public Problem Problem => problem;

    public ModelTerms Terms => field ??= new(compilation.Model, problem);

    /// <summary>About the work of giving an engine the atoms that its global constraints need.</summary>
    public long ValueWork { get; init; }

    public static long ValueWorkOf(Problem problem)
    {
        IEnumerable<int> counted = problem.Structure.Countings.SelectMany(each => each.Items, (_, item) => item.Variable).Distinct();
        return WorkPerValue * counted.Select(variable => problem.Domains[variable].Count).Where(count => count <= MostValues).Sum()
            + problem.Statements.OfType<IPropagated>().Sum(statement => statement.ExtraWork);
    }

    /// <summary>The problem as a project, if it is one. Whoever asks first pays for reading it.</summary>
    public Project? AsProject(Budget budget)
    {
        lock (reading) return (project.IsRead ? project : project = (true, ProjectReader.Read(problem, budget))).Project;
    }

    public Candidate CandidateOf(long[] assignment, string finder) =>
        new(compilation.Completed([.. problem.ModelVariables.Select(x => x.ValueIn(assignment))]), finder)
        {
            Stated = (problem, assignment),
        };

    /// <summary>The candidate in the problem's variables, if it was found in those.</summary>
    public long[]? AssignmentOf(Candidate candidate) =>
        candidate.Stated is var (own, assignment) && ReferenceEquals(own, problem) ? assignment : null;

    /// <summary>The best solution in the problem's variables, and the work of completing it if another compilation gave it.</summary>
    public (long[]? Assignment, long Work) Complete(IExchange exchange)
    {
        if (exchange.Best is not { } best) return (null, 0);
        if (AssignmentOf(best) is { } own) return (own, 0);
        lock (completing)
        {
            if (ReferenceEquals(completed.Of, best)) return (completed.Assignment, 0);
            Domain[] domains = [.. problem.Domains];
            foreach (var (variable, value) in problem.Assignments(best.Values)) domains[variable] = Domain.Range(value, value);
            LcgEngine engine = exchange.Query.Options.NewEngine(0, exchange.Cancellation);
            Optimizer rest = Optimizer.Over(problem with { Domains = domains, Known = null }, engine);
            completed = (best, rest.Run(exchange.Cost, work: 4 * engine.Work + 2000).Best);
            return (completed.Assignment, engine.Work);
        }
    }
}
