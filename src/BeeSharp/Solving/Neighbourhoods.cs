using BeeSharp.Compiling;
using BeeSharp.Sat;
using BeeSharp.Storage;

namespace BeeSharp.Solving;

/// <summary>
/// Looks for a better solution near the best one, by assuming that most variables keep their values. The solver keeps what it learns,
/// and a refutation names the variables that are in the way, so the neighbourhood grows in the direction that matters.
/// </summary>
internal sealed class Neighbourhoods(Session session, int seed)
{
    private const long Conflicts = 300;
    private const int MaxRelaxations = 6;

    private readonly Random random = new(seed);
    private readonly List<(IntView View, int Index)> variables = session.Decisions();

    // The share of variables that each way of choosing sets free. It shrinks when the solver gives up, and grows when it refutes.
    private readonly double[] shares = [0.2, 0.2, 0.2];

    public bool HasChoice => variables.Count >= 4;

    /// <summary>Searches one neighbourhood under the given assumptions. Returns whether the session now has a solution.</summary>
    public bool Try(Solution best, IReadOnlyList<Literal> always)
    {
        int way = random.Next(shares.Length);
        List<Literal[]> kept =
        [
            .. Ranked(way, best).Skip((int)Math.Ceiling(shares[way] * variables.Count))
                .Where(variable => variable.View.Contains(best.Values[variable.Index]))
                .Select(variable => Readout.Spelling(session.Store, variable.View, best.Values[variable.Index])),
        ];

        for (int attempt = 1; ; attempt++)
        {
            List<Literal> assumptions = [.. always, .. kept.SelectMany(bits => bits)];
            SatStatus status = session.Search(assumptions, Conflicts);
            HashSet<Literal> blamed = status == SatStatus.Unsatisfiable
                ? [.. session.Core(assumptions).Where(i => i >= always.Count).Select(i => assumptions[i])]
                : [];
            if (blamed.Count == 0 || attempt == MaxRelaxations)
            {
                shares[way] = Math.Clamp(shares[way] * status switch { SatStatus.Unknown => 0.85, SatStatus.Unsatisfiable => 1.15, _ => 1 },
                    0.01, 0.9);
                return status == SatStatus.Satisfiable;
            }
            List<Literal[]> culprits = kept.FindAll(bits => Array.Exists(bits, blamed.Contains));
            HashSet<Literal[]> freed = [.. random.GetItems(culprits.ToArray(), 1 + culprits.Count / 10)];
            kept.RemoveAll(freed.Contains);
        }
    }

    // Those to set free come first: any, or neighbours in the model's order, or those with nearby values, such as tasks at one time.
    private IEnumerable<(IntView View, int Index)> Ranked(int way, Solution best)
    {
        (IntView View, int Index)[] shuffled = [.. variables];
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
}
