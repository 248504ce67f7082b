using BeeSharp.Compiler;
using BeeSharp.Modeling;
using BeeSharp.Tests.Planted;
using Call = BeeSharp.Tests.RandomOpenModel.Call;

namespace BeeSharp.Tests;

[Trait("SatSolver", "Any")]
public class OpenDomainPropertyTests
{
    private const int MostListed = 60;

    /// <summary>The invented bounds are tight here, so that the oracle sees past them.</summary>
    [Fact]
    public void A_proof_is_claimed_only_where_the_box_holds_what_is_sought()
    {
        int claimed = 0, claimedDespiteInvention = 0, rightlyWithheld = 0;
        foreach (int seed in Enumeration.Seeds(400))
        {
            var random = new RandomOpenModel(seed);
            string text = random.Text(random.Calls, optimizes: true);
            Model box = BoundedModel.Around(Flat.Read(text).Model.Written, Flat.Cancellation, reach: 2);
            var (isClaimed, isTrue) = random.Objective is null ? Enumerate(random, box) : Optimize(random, box);
            Assert.True(isTrue || !isClaimed, $"seed {seed}\n{text}");
            claimed += isClaimed ? 1 : 0;
            claimedDespiteInvention += isClaimed && box.Invented.Count > 0 ? 1 : 0;
            rightlyWithheld += isTrue ? 0 : 1;
        }
        Assert.True(claimed > 150 && claimedDespiteInvention > 10 && rightlyWithheld > 30,
            $"{claimed} {claimedDespiteInvention} {rightlyWithheld}");
    }

    /// <summary>No SAT solver runs here, so there is time for many models.</summary>
    [Fact]
    public void Bounds_lose_nothing_that_is_printed_and_no_optimum()
    {
        int narrowed = 0;
        foreach (int seed in Enumeration.Seeds(1000))
        {
            var random = new RandomOpenModel(seed, isAllGuarded: seed % 4 > 0);
            string text = random.Text(random.Calls, optimizes: true);
            Model written = Flat.Read(text).Model.Written;
            var finder = new BoundsFinder(written, written.Constraints, written.Objectives, Flat.Cancellation);
            IEnumerable<long[]> all = random.Solutions(random.Calls, triesUnused: true);
            if (random.Objective is var (goal, sign) && all.ElementAtOrDefault(seed % 50) is { } known)
            {
                finder.SeekOne(new(written, known));
                all = all.Where(values => sign * values[goal] < sign * known[goal]);
            }

            // A solution that a guard has moved must stay within the oracle's sight.
            if (finder.Open.Any(variable => variable.Range is { IsInRange: true } range && range.Magnitude > RandomOpenModel.Window))
                continue;
            var (sought, kept) = (new HashSet<long>(), new HashSet<long>());
            var ranges = Array.ConvertAll(finder.Open, variable => (((IVariable)variable.Expr).Declaration.Index, variable.Range));
            foreach (long[] values in all)
            {
                long key = random.Objective is var (cost, direction) ? direction * values[cost] : random.Printed(values);
                sought.Add(key);
                if (!finder.Store.IsRefuted && Array.TrueForAll(ranges, pair => pair.Range.Contains(values[pair.Index]))) kept.Add(key);
                else narrowed++;
            }
            bool isSame = random.Objective is null || kept.Count == 0 ? sought.SetEquals(kept) : sought.Min() == kept.Min();
            Assert.True(isSame, $"seed {seed}\n{text}");
        }
        Assert.True(narrowed > 0);
    }

    [Fact]
    public void Explanations_are_unsatisfiable_and_minimal()
    {
        int proved = 0;
        List<string> faults = [];
        foreach (int seed in Enumeration.Seeds(250))
        {
            var random = new RandomOpenModel(seed);
            if (random.Solutions(random.Calls, triesUnused: false).Any()) continue;
            string text = random.Text(random.Calls, optimizes: true);
            Explanation explanation = Flat.Read(text).Model.Explain(null, Flat.Cancellation);
            if (explanation.Status == SolveStatus.Satisfiable) continue;
            List<Call> blamed = random.Calls.FindAll(call => explanation.Constraints.Any(each => each.Origin.Line == random.LineOf(call)));
            if (random.Solutions(blamed, triesUnused: false).Any()) faults.Add($"satisfiable: seed {seed}\n{text}");
            if (explanation.IsMinimal && !blamed.All(call => HasWitness(random, [.. blamed.Except([call])])))
                faults.Add($"not minimal: seed {seed}\n{text}");
            proved += explanation is { IsMinimal: true, RestsOnInventedBounds: false } ? 1 : 0;
        }
        Assert.True(faults.Count == 0, $"{faults.Count} faults, first {faults.FirstOrDefault()}");
        Assert.True(proved > 40, $"{proved} proved");
    }

    /// <summary>This reaches every operation, the partial ones and the global constraints too.</summary>
    [Fact]
    public void No_interval_excludes_a_planted_solution_when_domains_are_opened()
    {
        int bounded = 0;
        foreach (int seed in Enumeration.Seeds(300))
        {
            var (planted, model, random) = (PlantedModel.Of(seed), new Model(), new Random(seed));
            foreach (IVariable variable in planted.Model.AllVariables)
            {
                if (variable is BoolVar) model.DeclareBool(variable.Name, hidden: false, default);
                else if (random.Next(2) == 0) model.DeclareInt(variable.Name, variable.Domain, hidden: false, default);
                else model.DeclareOpenInt(variable.Name, Domain.Range(-Domain.Limit, Domain.Limit), hidden: false, default);
            }
            var copier = new ExprCopier(part => part is IVariable variable ? (Expr)model.AllVariables[variable.Declaration.Index] : null);
            foreach (Constraint constraint in planted.Model.Constraints) model.Add(copier.Copy(constraint.Condition));

            var finder = new BoundsFinder(model, model.Constraints, [], Flat.Cancellation);
            Assert.False(finder.Store.IsRefuted, $"seed {seed}");
            var evaluator = new Evaluator();
            int[] slots = [.. finder.Store.Terms.Select(term => evaluator.Add(term.Expr))];
            evaluator.Run(planted.Values);
            foreach (var (term, slot) in finder.Store.Terms.Zip(slots))
                if (evaluator[slot] is { } value ? !term.Range.Contains(value) : term.HasValue) Assert.Fail($"seed {seed}: {term.Expr}");
            bounded += finder.Open.Count(variable => variable.Range.IsInRange);
        }
        Assert.True(bounded > 300, $"{bounded} bounded");
    }

    private static (bool IsClaimed, bool IsTrue) Optimize(RandomOpenModel random, Model box)
    {
        var (goal, sign) = random.Objective.Value;
        Solution best = box.Solve(null, Flat.Cancellation).Solution;
        if (best is not null) AssertSolves(random.Calls, best);
        bool isBeaten = random.Solutions(random.Calls, triesUnused: true)
            .Any(v => best is null || sign * v[goal] < sign * best.Values[goal]);
        return (BoundedModel.HoldsOne(box, box.Invented, best, Flat.Cancellation), !isBeaten);
    }

    private static (bool IsClaimed, bool IsTrue) Enumerate(RandomOpenModel random, Model box)
    {
        List<Solution> found = [.. box.Solutions(null, Flat.Cancellation).Take(MostListed)];
        found.ForEach(solution => AssertSolves(random.Calls, solution));
        if (found.Count == MostListed) return (false, true);
        HashSet<long> printed = [.. found.Select(solution => random.Printed(solution.Values))];
        bool isClaimed = found is []
            ? BoundedModel.HoldsOne(box, box.Invented, best: null, Flat.Cancellation)
            : BoundedModel.HoldsAll(box, box.Invented, Flat.Cancellation);
        return (isClaimed, random.Solutions(random.Calls, triesUnused: true).All(values => printed.Contains(random.Printed(values))));
    }

    // The solver may offer a witness from outside the oracle's window, but the oracle judges it.
    private static bool HasWitness(RandomOpenModel random, List<Call> calls) => random.Solutions(calls, triesUnused: false).Any()
        || (Flat.Read(random.Text(calls, optimizes: false)).Model.Solve(null, Flat.Cancellation).Solution is { } solution
            && calls.TrueForAll(call => call.Holds(solution.Values)));

    private static void AssertSolves(List<Call> calls, Solution solution) =>
        Assert.All(calls, call => Assert.True(call.Holds(solution.Values)));
}
