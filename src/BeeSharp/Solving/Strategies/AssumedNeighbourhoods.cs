using BeeSharp.Compiling;
using BeeSharp.Sat;
using BeeSharp.Solving.Sessions;
using BeeSharp.Storage;

namespace BeeSharp.Solving.Strategies;

/// <summary>
/// Looks for a better solution near the best one, by assuming that most variables keep their values. The SAT solver keeps what it learns,
/// and a refutation names the variables that are in the way, so the neighbourhood grows in the direction that matters.
/// </summary>
internal sealed class AssumedNeighbourhoods(Search search, int lane) : SatStrategy(search, lane)
{
    private const long Conflicts = 300;
    private const int MaxRelaxations = 6, LeastVariables = 4;

    private readonly Random random = new(search.Options.SeedOf(lane));

    // The share of variables that each way of choosing sets free. It shrinks when the solver gives up, and grows when it refutes.
    private readonly double[] shares = [0.2, 0.2, 0.2];
    private bool hasChoice = true;

    public override double Share =>
        Search.HasSolution && hasChoice && Built is { IsFullyIncremental: true, Question.Cost.HasAdders: true } ? Favour : 0;

    public override double Persistence => 0.1;

    protected override void Run(SatSession session, long until)
    {
        Decision[] decisions = Decisions(session.Compilation);
        hasChoice = decisions.Length >= LeastVariables;
        for (long asked = long.MaxValue; hasChoice && MayGoOn(session, until) && !session.Compilation.IsRefuted;)
        {
            Solution best = Search.Incumbent.Best!;
            if (asked != Search.Cost)
            {
                asked = Search.Cost;
                session.Ask(asked - 1, asked - 1);
                session.Prefer(best);
            }
            else if (Try(session, decisions, best))
            {
                Offer(session.Candidate());
            }
        }
    }

    /// <summary>The user's variables that are still open, without the objectives.</summary>
    private static Decision[] Decisions(Compilation compilation) =>
    [
        .. from variable in compilation.Model.Variables
           let index = variable.Declaration.Index
           where !compilation.Views[index].IsFixed && !compilation.Model.IsObjective(variable)
           select new Decision(compilation.Views[index], index),
    ];

    /// <summary>Searches one neighbourhood. Returns whether the session now has a solution.</summary>
    private bool Try(SatSession session, Decision[] decisions, Solution best)
    {
        int way = random.Next(shares.Length);
        List<Literal> always = session.Improving;
        List<Literal[]> kept =
        [
            .. Ranked(way, decisions, best).Skip((int)Math.Ceiling(shares[way] * decisions.Length))
                .Where(variable => variable.View.Contains(best.Values[variable.Index]))
                .Select(variable => Readout.Spelling(session.Store, variable.View, best.Values[variable.Index])),
        ];

        for (int attempt = 1; ; attempt++)
        {
            List<Literal> assumptions = [.. always, .. kept.SelectMany(bits => bits)];
            SatStatus status = session.Search(assumptions, Conflicts * session.WorkPerConflict);
            HashSet<Literal> blamed = status == SatStatus.Unsatisfiable
                ? [.. session.Core(assumptions).Where(i => i >= always.Count).Select(i => assumptions[i])]
                : [];
            if (blamed.Count == 0 || attempt == MaxRelaxations)
            {
                double change = status switch { SatStatus.Unknown => 0.85, SatStatus.Unsatisfiable => 1.15, _ => 1 };
                shares[way] = Math.Clamp(shares[way] * change, 0.01, 0.9);
                return status == SatStatus.Satisfiable;
            }
            List<Literal[]> culprits = kept.FindAll(bits => Array.Exists(bits, blamed.Contains));
            HashSet<Literal[]> freed = [.. random.GetItems(culprits.ToArray(), 1 + culprits.Count / 10)];
            kept.RemoveAll(freed.Contains);
        }
    }

    // Those to set free come first: any, or neighbours in the model's order, or those with nearby values, such as tasks at one time.
    private IEnumerable<Decision> Ranked(int way, Decision[] decisions, Solution best)
    {
        Decision[] shuffled = [.. decisions];
        random.Shuffle(shuffled);
        int centre = shuffled[0].Index, other = shuffled[1].Index;
        double Distance(int a, int b) => Math.Abs((double)best.Values[a] - best.Values[b]);
        return way switch
        {
            0 => shuffled,
            1 => shuffled.OrderBy(variable => Math.Abs(variable.Index - centre)),
            _ => shuffled.OrderBy(variable => Math.Min(Distance(variable.Index, centre), Distance(variable.Index, other))),
        };
    }

    /// <summary>A variable, with its place in a solution's values.</summary>
    private readonly record struct Decision(IntView View, int Index);
}
