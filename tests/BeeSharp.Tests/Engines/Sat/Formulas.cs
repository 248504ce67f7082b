using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

/// <summary>Formulas for the solvers' tests, and their plain evaluation.</summary>
internal static class Formulas
{
    public static int[] RandomLiterals(Random random, int variables, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(1, variables + 1) * (2 * random.Next(2) - 1))];

    public static int[][] Random3Sat(Random random, int variables, double ratio) =>
        [.. Enumerable.Range(0, (int)(variables * ratio)).Select(_ => RandomLiterals(random, variables, 3))];

    /// <summary>One pigeon more than there are holes: unsatisfiable, and out of reach from about 12 holes.</summary>
    public static int[][] Pigeons(int holes)
    {
        int[][] pigeons = [.. Enumerable.Range(0, holes + 1).Select(pigeon => Enumerable.Range(pigeon * holes + 1, holes).ToArray())];
        return
        [
            .. pigeons,
            .. from hole in Enumerable.Range(0, holes)
               from first in pigeons
               from second in pigeons
               where first[0] < second[0]
               select new[] { -first[hole], -second[hole] },
        ];
    }

    public static IEnumerable<bool[]> Assignments(int variables) =>
        Enumerable.Range(0, 1 << variables)
            .Select(bits => Enumerable.Range(0, variables + 1).Select(v => (2 * bits >> v & 1) != 0).ToArray());

    public static bool Holds(this bool[] values, int literal) => values[Math.Abs(literal)] == literal > 0;

    public static bool Satisfies(this bool[] values, IEnumerable<int[]> clauses) => clauses.All(clause => clause.Any(values.Holds));

    public static ISatSolver With(this ISatSolver solver, params int[][] clauses)
    {
        solver.AddClauses([.. clauses.SelectMany(clause => clause.Append(0))]);
        return solver;
    }

    public static SatStatus Decide(this ISatSolver solver, params int[] assumptions) =>
        solver.Solve(assumptions, -1, TestContext.Current.CancellationToken);

    public static bool[] Values(this ISatSolver solver, int variables)
    {
        bool[] values = new bool[variables + 1];
        solver.ReadModel(values);
        return values;
    }
}
