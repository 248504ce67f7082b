using System.Runtime.InteropServices;
using static BeeSharp.Solving.WalkProblem;

namespace BeeSharp.Solving;

/// <summary>
/// Simulated annealing over permutations and sums. Such models often have very many solutions, which swapping values reaches at once while
/// clause learning struggles with the last few sums. What it finds is checked like any other solution.
/// </summary>
internal sealed class Walk
{
    // Rows are in lowest terms, so a violation of 1 is the natural unit. The temperature falls over so many steps, and starts again.
    private const double Hot = 1, Cold = 0.3, Cycle = 100;

    // Most moves change a value by little, since a sum that is nearly right needs no more.
    private const double NearShare = 0.6;
    private const int Reach = 3;

    private readonly Free[] variables;
    private readonly Random random;
    private long violation, work, steps;

    public Walk(WalkProblem problem, int seed)
    {
        (variables, random) = ([.. problem.Variables], new(seed));
        foreach (Row row in problem.Rows) violation += row.Count(1);
    }

    /// <summary>Walks on for about so many row updates, and tells whether it has reached a solution.</summary>
    public bool Run(long effort, CancellationToken cancellation)
    {
        for (long end = work + effort; violation > 0 && work < end && !cancellation.IsCancellationRequested; steps++)
        {
            double temperature = Hot * Math.Pow(Cold / Hot, steps % Cycle / Cycle);
            for (int i = 0; i < 10 * variables.Length && violation > 0; i++) Step(variables[random.Next(variables.Length)], temperature);
        }
        return violation == 0;
    }

    private void Step(Free variable, double temperature)
    {
        long before = violation, own = variable.Value;
        bool isNear = random.NextDouble() < NearShare;
        int shift = random.Next(1, Reach + 1) * (2 * random.Next(2) - 1);
        if (variable.Partners is { } byValue)
        {
            int rank = isNear ? variable.Rank + shift : random.Next(byValue.Length);
            if (rank < 0 || rank >= byValue.Length) return;
            Free partner = byValue[rank];
            Set(variable, partner.Value);
            Set(partner, own);
            if (Accepts(violation - before, temperature))
            {
                (byValue[variable.Rank], byValue[rank]) = (partner, variable);
                (partner.Rank, variable.Rank) = (variable.Rank, rank);
                return;
            }
            Set(partner, variable.Value);
        }
        else
        {
            var (min, max) = variable.View.Bounds;
            Set(variable, isNear ? Math.Clamp(own + shift, min, max) : random.NextInt64(min, max + 1));
            if (Accepts(violation - before, temperature)) return;
        }
        Set(variable, own);
    }

    private bool Accepts(long change, double temperature) =>
        change <= 0 || (change < 16 * temperature && random.NextDouble() < Math.Exp(-change / temperature));

    private void Set(Free variable, long value)
    {
        long shift = value - variable.Value, change = 0;
        variable.Value = value;
        work += 2 + variable.Uses.Count;
        foreach (var (row, factor) in CollectionsMarshal.AsSpan(variable.Uses))
        {
            unchecked
            {
                change -= row.Count(-1);
                row.Value += factor * shift;
                change += row.Count(1);
            }
        }
        violation += change;
    }
}
