using System.Diagnostics;
using System.Globalization;
using BeeSharp.Engines.Lp;
using BeeSharp.Engines.Sat;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class SimplexTests
{
    [Theory]
    [InlineData(12, 8, 5, 0)]
    [InlineData(50, 70, 1, 0)]
    [InlineData(80, 90, 20, 0)]
    [InlineData(30, 25, 1000, 2)]
    [InlineData(25, 25, 3, 6)]
    public void Warm_solves_agree_with_GLPK(int columns, int rows, int widest, int spread)
    {
        Assert.SkipWhen(ChildProcess.Locate("glpsol") is null, "GLPK is not installed.");
        foreach (int seed in Enumeration.Seeds(6))
        {
            Random random = new(seed);
            RandomProgram problem = new(random, columns, rows, widest, spread, feasible: seed % 3 > 0);
            LinearProgram program = new(problem.Low, problem.High, problem.Costs);
            foreach (LpRow[] batch in problem.Rows.Chunk(rows / 4))
            {
                program.RemoveRows([.. Enumerable.Range(0, program.Rows.Length).Select(i => program.IsSlack(i) && random.Next(4) == 0)]);
                foreach (LpRow row in batch)
                    program.AddRow(row, RowKind.Permanent);
                int fixedColumn = random.Next(columns);
                problem.High[fixedColumn] = problem.Low[fixedColumn];
                program.TightenRoot(fixedColumn, long.MinValue, problem.Low[fixedColumn]);
                program.Solve(workLimit: random.Next(5000));
                ColumnBounds box = problem.Branch(random, program);
                LpStatus status = program.Solve();

                double? expected = Glpk(problem.Costs, [.. program.Rows.ToArray().Select(active => active.Row)], box);
                Assert.Equal((seed, expected is null ? LpStatus.Infeasible : LpStatus.Optimal), (seed, status));
                if (expected is not { } optimum) continue;
                double size = 1 + Math.Abs(optimum);
                Assert.InRange(program.Objective, optimum - 0.02 - 1e-6 * size, optimum + 1e-9 * size);
            }
        }
    }

    [Fact]
    public void A_certificate_holds_at_every_solution_whatever_the_multipliers()
    {
        double[] garbage = [0, 1, -1, 0.3, -7.7, 1e-9, -1e9, 1e300, 1e-320, double.NaN, double.NegativeInfinity];
        HashSet<LpStatus> seen = [];
        foreach (int seed in Enumeration.Seeds(300))
        {
            Random random = new(seed);
            RandomProgram problem = new(random, 6, 4, 3, seed % 4 * 4, feasible: seed % 3 > 0);
            List<long[]> solutions = problem.Solutions();
            LinearProgram program = problem.Build();
            for (int step = 0; step < 6; step++)
            {
                ColumnBounds box = problem.Branch(random, program);
                long cutoff = random.Next(2) == 0 ? long.MaxValue : random.Next(-50, 50);
                LpStatus status = program.Solve(cutoff, step % 3 == 0 ? 50 : long.MaxValue);
                seen.Add(status);
                AssertHolds(program.Certificate, problem, solutions);
                foreach (long[] inside in solutions.Where(point => RandomProgram.Holds(box, point)))
                {
                    Assert.NotEqual(LpStatus.Infeasible, status);
                    Assert.True(problem.Cost(inside) >= program.Certificate.Bound);
                    Assert.True(status != LpStatus.CutOff || problem.Cost(inside) > cutoff);
                }
                program.Certificate.Derive(program.Rows, random.GetItems(garbage, program.Rows.Length), step % 2 == 0, box);
                AssertHolds(program.Certificate, problem, solutions);
            }
        }
        Assert.Superset(new HashSet<LpStatus> { LpStatus.Optimal, LpStatus.CutOff, LpStatus.Infeasible, LpStatus.Interrupted }, seen);
    }

    [Fact]
    public void Wide_columns_empty_rows_and_cancellation_are_handled()
    {
        const long Wide = 1L << 40;
        LinearProgram program = new([-Wide, -Wide], [Wide, Wide], [0, 1]);
        program.AddRow([0], [1], 5, null);
        program.AddRow([1, 0], [1, -1], 7, null);
        program.Budget.Cancellation = new(canceled: true);
        Assert.Equal(LpStatus.Interrupted, program.Solve());
        program.Budget.Cancellation = default;
        Assert.Equal(LpStatus.Optimal, program.Solve());
        Assert.Equal(12, program.Certificate.Bound);
        program.TightenRoot(0, 9, Wide);
        Assert.Equal(LpStatus.CutOff, program.Solve(cutoff: 15));
        program.AddRow([0, 0], [1, -1], 1, null);
        Assert.Equal(LpStatus.Infeasible, program.Solve());
    }

    // Two numbers in binary are sums of parts, and the second has only some of the first's. So it can equal the first, but not pass it.
    [Theory]
    [InlineData(20)]
    [InlineData(32)]
    [InlineData(44)]
    public void A_program_that_misses_by_1_is_refuted_beside_huge_coefficients(int width)
    {
        foreach (int seed in Enumeration.Seeds(10))
        {
            Random random = new(seed);
            long[] digits = [.. Enumerable.Range(0, width).Select(place => 1L << place)], parts = random.GetItems(digits, 3 * width);
            long[] none = new long[width], negated = [.. digits.Select(digit => -digit)];
            int[] columns = [.. Enumerable.Range(0, 5 * width)];
            foreach (int lead in new[] { 0, 1 })
            {
                LinearProgram program = new(new long[5 * width], [.. columns.Select(_ => 1L)], new long[5 * width]);
                program.AddRow(columns, [.. negated, .. none, .. parts], 0, 0);
                program.AddRow(columns, [.. none, .. negated, .. parts.Select(part => part * random.Next(2))], 0, 0);
                program.AddRow(columns, [.. negated, .. digits, .. new long[3 * width]], lead, null);
                Assert.Equal((seed, lead == 1 ? LpStatus.Infeasible : LpStatus.Optimal), (seed, program.Solve()));
            }
        }
    }

    private static void AssertHolds(Certificate certificate, RandomProgram problem, List<long[]> solutions)
    {
        foreach (long[] point in solutions)
        {
            long left = RandomProgram.Sum(certificate.Columns, certificate.Coefficients, point) + certificate.Constant;
            Assert.True(left <= certificate.Scale * problem.Cost(point));
            Assert.InRange(left, -(1L << 61), 1L << 61);
        }
    }

    /// <summary>The optimum in rational arithmetic, or null if there is no solution.</summary>
    private static double? Glpk(long[] costs, LpRow[] rows, ColumnBounds box)
    {
        string[] lines =
        [
            "Minimize", Terms([.. Enumerable.Range(0, costs.Length)], costs), "Subject To",
            .. from row in rows where row.Low is not null select $"{Terms(row.Columns, row.Coefficients)} >= {row.Low}",
            .. from row in rows where row.High is not null select $"{Terms(row.Columns, row.Coefficients)} <= {row.High}",
            "Bounds", .. costs.Select((_, j) => $"{box.Low[j]} <= x{j} <= {box.High[j]}"), "End",
        ];
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            File.WriteAllLines(Path.Combine(folder.FullName, "in.lp"), lines);
            ProcessStartInfo start = new("glpsol", "--lp in.lp --xcheck --nopresol -w out") { WorkingDirectory = folder.FullName };
            start.RedirectStandardOutput = true;
            using Process process = Process.Start(start)!;
            string log = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            Assert.True(process.ExitCode == 0, log);
            string[] summary = File.ReadLines(Path.Combine(folder.FullName, "out")).First(line => line[0] == 's').Split(' ');
            return summary[4] == "f" ? double.Parse(summary[6], CultureInfo.InvariantCulture) : null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        static string Terms(int[] columns, long[] coefficients) =>
            columns.Length == 0 ? "0 x0" : string.Join('\n', columns.Select((j, k) => $"{coefficients[k]:+0;-0} x{j}"));
    }
}
