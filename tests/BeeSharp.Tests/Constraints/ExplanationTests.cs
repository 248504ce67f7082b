using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

/// <summary>In random states, each reason must have held before its inference, and must imply it given the constraint alone.</summary>
[Trait("SatSolver", "Any")]
public class ExplanationTests
{
    private static readonly Affine One = Affine.Constant(1);

    /// <summary>Each row adds one propagator, and returns what its constraint means.</summary>
    private static readonly Dictionary<string, Func<PropagatorRig, Func<long[], bool>>> Kinds = new()
    {
        [nameof(LinearPropagator)] = rig => Sum(rig, (guard, terms, bound) => new LinearPropagator(rig.Engine.Trail, guard, terms, bound)),
        [nameof(WideLinearPropagator)] = rig => Sum(rig, (guard, terms, bound) => new WideLinearPropagator(guard, terms, bound)),
        [nameof(AtMostOnePropagator)] = rig => rig.Some(2, 6, rig.Condition) is var atoms
            ? Add(rig, new AtMostOnePropagator(atoms), new AtMostOneStatement(atoms, false))
            : null,
        [nameof(ElementPropagator)] = ElementOf,
        [nameof(MatrixElementPropagator)] = MatrixElementOf,
        [nameof(LookupPropagator)] = LookupOf,
        [nameof(MaximumPropagator)] = MaximumOf,
        [nameof(MonotonePropagator)] = rig => (rig.Operand(), rig.Operand(), rig.Operand(12)) is var (a, b, c) && rig.Next(0, 1) == 0
            ? Add(rig, MonotonePropagator.Product(a, b, c), new ProductStatement(c, a, b))
            : Add(rig, MonotonePropagator.Quotient(c, a, b),
                v => c.ValueIn(v) < 0 || a.ValueIn(v) < 1 || c.ValueIn(v) / a.ValueIn(v) == b.ValueIn(v)),
        [nameof(CircuitPropagator)] = TourOf,
        [nameof(NoOverlapPropagator)] = rig =>
            rig.Some(2, 3, () => new Rectangle(rig.Operand(3), rig.Operand(3), rig.Amount(-1, 3), rig.Amount(0, 3))) is var boxes
            ? Add(rig, new NoOverlapPropagator(boxes), new NoOverlapStatement(boxes))
            : null,
        [nameof(EdgeFinder)] = rig => Resource(rig, rig.Jobs(() => One), One, jobs => new EdgeFinder(jobs)),
        [nameof(DetectablePrecedences)] = rig => Resource(rig, rig.Jobs(() => One), One, jobs => new DetectablePrecedences(jobs)),
        [nameof(Timetable)] = rig => rig.Amount(1, 4) is var capacity
            ? Resource(rig, rig.Jobs(() => rig.Amount(0, 3)), capacity, jobs => new Timetable(jobs, capacity))
            : null,
        [nameof(OverloadCheck)] = rig => rig.Amount(1, 3) is var capacity
            ? Resource(rig, rig.Jobs(() => rig.Amount(0, 3)), capacity, jobs => new OverloadCheck(jobs, capacity))
            : null,
        [nameof(ReservoirPropagator)] = ReservoirOf,
        [nameof(GraphCanonicalPropagator)] = GraphOf,
        [nameof(LinearRelaxation)] = RelaxationOf,
        [nameof(DifferenceGraph)] = DifferencesOf,
        [nameof(CycleDetector)] = CycleOf,
        [nameof(BinaryClauses)] = rig => ClausesOf(rig, length: 2),
        [nameof(ClauseDatabase)] = rig => ClausesOf(rig, length: 3),
    };

    public static TheoryData<string> Names => [.. Kinds.Keys];

    [Fact]
    public void Every_propagator_has_a_row() => Assert.Empty(typeof(Propagator).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Propagator)) && !type.IsAbstract).Select(type => type.Name).Except(Kinds.Keys));

    [Theory, MemberData(nameof(Names))]
    public void Every_reason_follows_from_its_constraint(string kind)
    {
        var checkedByKind = new Dictionary<string, int>();
        foreach (int seed in Enumeration.Seeds(150))
        {
            var rig = new PropagatorRig(seed);
            Func<long[], bool> meaning = Kinds[kind](rig);
            List<long[]> solutions = [.. Flat.Product(rig.Domains.Select(domain => domain.Values.ToArray()))
                .Where(values => rig.Premises.All(premise => Meanings.Holds(premise, values)) && meaning(values))];
            rig.Engine.Observer = new Inspector(solutions, checkedByKind, $"seed {seed}");
            Wander(rig);
        }
        Assert.InRange(checkedByKind.GetValueOrDefault(kind), 100, int.MaxValue);
    }

    private static void Wander(PropagatorRig rig)
    {
        (LcgEngine engine, Trail trail) = (rig.Engine, rig.Engine.Trail);
        engine.Settle(1000);
        for (int step = 0; step < 60 && !engine.IsRefuted && trail.VariableCount > 1; step++)
        {
            var side = new Side(rig.Next(2, 2 * trail.VariableCount - 1));
            if (rig.Next(0, 9) == 0) engine.Backtrack(rig.Next(0, trail.Level));
            else if (!trail.IsFixed(side.Variable))
                engine.TryDecide(new(side, rig.Next((int)trail.Lower(side) + 1, (int)trail.Upper(side))), 1000);
        }
    }

    private static Func<long[], bool> Add(PropagatorRig rig, Propagator propagator, Func<long[], bool> meaning)
    {
        rig.Engine.Add(propagator, 0);
        return meaning;
    }

    private static Func<long[], bool> Add(PropagatorRig rig, Propagator propagator, Statement meaning) =>
        Add(rig, propagator, values => Meanings.Holds(meaning, values));

    private static Func<long[], bool> Sum(PropagatorRig rig, Func<Atom, Addend[], long, Propagator> make)
    {
        Addend[] terms = [.. rig.Some(1, 5, () => new Addend(rig.Next(1, 4), rig.Operand().Side)).DistinctBy(term => term.Variable)];
        (Atom guard, long bound) = (rig.Next(0, 1) == 0 ? Atom.True : rig.Condition(), rig.Next(-6, 6));
        return Add(rig, make(guard, terms, bound), new LinearStatement(guard, terms, null, bound));
    }

    private static Func<long[], bool> ElementOf(PropagatorRig rig)
    {
        Affine result = rig.Operand(8);
        (Atom IsChosen, Affine Item)[] options = rig.Some(1, 4, () => (rig.Condition(), rig.Operand(3)));
        return Add(rig, new ElementPropagator(rig.Engine.Trail, result, options),
            values => options.Any(option => option.IsChosen.HoldsIn(values) && option.Item.ValueIn(values) <= result.ValueIn(values)));
    }

    private static Func<long[], bool> MatrixElementOf(PropagatorRig rig)
    {
        (Affine result, Affine line, int sign) = (rig.Operand(8), rig.Variable(0, 1) with { Scale = 4 }, rig.Next(0, 1) == 0 ? 1 : -1);
        long[] cells = rig.Some(8, 8, () => (long)rig.Next(-4, 4));
        MatrixElementPropagator.Option[] places =
            [.. rig.Some(1, 4, rig.Condition).Select((atom, i) => new MatrixElementPropagator.Option(i, atom))];
        return Add(rig, new MatrixElementPropagator(result, line, [new(0, line.AtMost(0)), new(4, line.AtLeast(4))], places, cells, sign),
            values =>
            places.Where(place => place.IsChosen.HoldsIn(values)).Select(place => sign * cells[line.ValueIn(values) + place.Index])
                .DefaultIfEmpty(long.MaxValue).Max() <= result.ValueIn(values));
    }

    private static Func<long[], bool> LookupOf(PropagatorRig rig)
    {
        (Affine result, Affine x) = (rig.Operand(8), rig.Operand(9));
        long[] keys = [.. rig.Some(1, 14, () => (long)rig.Next(-6, 8)).Distinct().Order()];
        long[] heights = [.. keys.Select(_ => (long)rig.Next(-4, 6))];
        return Add(rig, new LookupPropagator(result, x, keys, heights),
            values => Array.IndexOf(keys, x.ValueIn(values)) is >= 0 and var key && heights[key] <= result.ValueIn(values));
    }

    private static Func<long[], bool> ReservoirOf(PropagatorRig rig)
    {
        Affine Change() => rig.Next(0, 5) == 0 ? rig.Operand(3) : rig.Next(0, 1) == 0 ? rig.Amount(0, 3) : -rig.Amount(0, 3);
        var (capacity, events) = (rig.Amount(0, 3), rig.Some(2, 5, () => new LevelEvent(rig.Operand(4), Change())));
        return Add(rig, new ReservoirPropagator(events, capacity), new ReservoirStatement(events, capacity));
    }

    private static Func<long[], bool> GraphOf(PropagatorRig rig)
    {
        int order = rig.Next(3, 4), size = order * (order + 1) / 2;
        Affine[] cells = rig.Some(size, size, () => rig.Next(0, 5) == 0 ? rig.Operand(2) : rig.Amount(0, 1));
        return Add(rig, new GraphCanonicalPropagator(cells, new(order, rig.Engine.Budget)), new GraphCanonicalStatement(cells, order));
    }

    private static Func<long[], bool> MaximumOf(PropagatorRig rig)
    {
        (Affine result, Affine[] items) = (rig.Operand(), rig.Some(1, 4, () => rig.Operand()));
        return Add(rig, new MaximumPropagator(result, items), values => items.Any(item => item.ValueIn(values) >= result.ValueIn(values)));
    }

    // Each node has two successors to choose from, so that every arc is a bound.
    private static Func<long[], bool> TourOf(PropagatorRig rig)
    {
        int count = rig.Next(2, 7);
        bool isOptional = rig.Next(0, 1) == 0;
        Affine[] next = [.. Enumerable.Range(0, count).Select(node =>
            rig.Variable(Domain.Of((node + 1) % count, isOptional && rig.Next(0, 1) == 0 ? node : rig.Next(0, count - 1))))];
        Atom Arc(Affine x, int to) =>
            to == rig.Engine.Trail.Max(x) ? x.AtLeast(to) : to == rig.Engine.Trail.Min(x) ? x.AtMost(to) : Atom.False;
        Dictionary<int, Atom>[] arcs = [.. next.Select(x => Enumerable.Range(0, count).ToDictionary(to => to, to => Arc(x, to)))];
        return Add(rig, new CircuitPropagator(next, arcs, isOptional), new CircuitStatement(next, isOptional));
    }

    private static Func<long[],
        bool> Resource(PropagatorRig rig, ResourceTask[] jobs, Affine capacity, Func<ResourceTask[], Propagator> make) =>
        Add(rig, make(jobs), new CumulativeStatement([.. jobs.Select(job => new Activity(job.Start, job.Duration, job.Demand))], capacity));

    private static Func<long[], bool> DifferencesOf(PropagatorRig rig)
    {
        Affine[] x = [rig.Variable(0, 14), rig.Variable(0, 14), rig.Variable(0, 3)];
        Atom[] guards = [Atom.True, rig.Condition(), rig.Condition()];
        LinearStatement[] sums = rig.Some(2, 6, () =>
        {
            int from = rig.Next(0, 2);
            Side source = x[from].Side.NegatedIf(rig.Next(0, 7) == 0), target = x[(from + rig.Next(1, 2)) % 3].Side;
            (Atom guard, int weight) = (guards[rig.Next(0, 2)], rig.Next(-2, 1));
            rig.Engine.AddDifference(guard, source, weight, target);
            return new LinearStatement(guard, [new(1, source), new(1, -target)], null, -weight);
        });
        return values => sums.All(sum => Meanings.Holds(sum, values));
    }

    // A ring of sums and differences, whose steps depend on a third integer. Now and then a factor keeps a step from being one.
    private static Func<long[], bool> CycleOf(PropagatorRig rig)
    {
        // Bounds also creep from hole to hole, round a ring that adds up to 0.
        Affine[] x = [.. Enumerable.Range(0, 2).Select(first =>
            rig.Variable(Domain.Of([.. Enumerable.Range(0, 45).Select(i => first + 2L * i), 90])))];
        var (gap, guard) = (rig.Variable(-1, 1), rig.Variable(0, 4).AtLeast(1));
        LinearStatement[] sums = [.. Enumerable.Range(0, rig.Next(2, 4)).Select(i =>
        {
            var (source, target, factor, bound) = (x[i % 2].Side, x[1 - i % 2].Side, rig.Next(1, 2), rig.Next(-1, 0));
            Atom when = i > 0 && rig.Next(0, 1) == 0 ? Atom.True : guard;
            if (rig.Next(0, 2) == 0)
            {
                rig.Engine.AddDifference(when, source, -bound, target);
                return new LinearStatement(when, [new(1, source), new(1, -target)], null, bound);
            }
            int otherFactor = rig.Next(0, 9) == 0 ? 3 - factor : factor;
            Addend[] terms = [new(factor, source), new(otherFactor, -target), new(rig.Next(1, 2), gap.Side.NegatedIf(rig.Next(0, 3) == 3))];
            rig.Engine.Add(new LinearPropagator(rig.Engine.Trail, when, [.. terms], bound), 0);
            return new LinearStatement(when, terms, null, bound);
        })];
        return values => sums.All(sum => Meanings.Holds(sum, values));
    }

    // The rows are not loaded, so the relaxation has all the inferring to do. Its own variable comes last, and equals the cost.
    private static Func<long[], bool> RelaxationOf(PropagatorRig rig)
    {
        var loader = new Loader(rig.Engine);
        foreach (Domain domain in (Domain[])[Domain.Of(0), .. rig.Some(4, 4, () => Domain.Range(0, rig.Next(1, 3)))])
        {
            loader.Declare(domain);
            if (domain.Count > 1) rig.Domains.Add(domain);
        }
        Addend[] Terms() =>
            [.. Enumerable.Range(1, 4).Select(variable => Addend.Of(rig.Next(1, 3) * (rig.Next(0, 2) == 0 ? -1 : 1), variable))];
        LinearStatement[] sums =
            rig.Some(1, 3, () => new LinearStatement(Atom.True, Terms(), rig.Next(-2, 4), rig.Next(0, 1) == 0 ? null : rig.Next(4, 9)));
        var cost = new CostSum([.. Terms().Select(term => term with { Factor = 1 })], Constant: 0);
        Affine ceiling = rig.Variable(Domain.Range(-4, 6));
        LinearRelaxation.AddTo(loader, new([.. rig.Domains], sums) { Cost = cost }, ceiling);
        rig.Domains.Add(Domain.Range(rig.Engine.Trail.RootLower(Side.Of(6)), -rig.Engine.Trail.RootLower(-Side.Of(6))));
        return values => values[6] == values[5] && cost.ValueIn(values) <= values[5] && sums.All(sum => Meanings.Holds(sum, values));
    }

    private static Func<long[], bool> ClausesOf(PropagatorRig rig, int length)
    {
        Affine[] x = rig.Some(5, 5, () => rig.Variable(0, 3));
        Atom AnyBound() => x[rig.Next(0, 4)].AtLeast(rig.Next(1, 3)) ^ rig.Next(0, 1) == 0;
        Clause[] clauses = rig.Some(length * length, 2 * length * length, () => new Clause(rig.Some(length, length, AnyBound)));
        foreach (Clause clause in clauses) rig.Engine.AddClause(clause.Atoms);
        return values => clauses.All(clause => Meanings.Holds(clause, values));
    }

    private sealed class Inspector(List<long[]> solutions, Dictionary<string, int> checkedByKind, string what) : IObserver
    {
        public void OnEvent(LcgEngine engine, int index)
        {
            Event change = engine.Trail[index];
            for (long value = change.Old + 1; value <= change.Asked && change.Cause != Event.NoCause; value++)
            {
                var reason = new Reason(engine.Trail, engine.Propagators);
                reason.ExplainEvent(index, value);
                Check(engine, change.Cause, index, reason.Atoms, new(change.Side, value));
            }
        }

        public void OnConflict(LcgEngine engine)
        {
            for (int index = 0; index < engine.Trail.Count; index++) OnEvent(engine, index);
            var reason = new Reason(engine.Trail, engine.Propagators);
            reason.ExplainConflict();
            Check(engine, engine.Trail.Conflict.Cause, engine.Trail.Count, reason.Atoms, Atom.False);
        }

        public void OnLearnt(ReadOnlySpan<Atom> clause) => Assert.Fail("Nothing is learnt without a search.");

        private void Check(LcgEngine engine, int cause, int position, List<Atom> reason, Atom inferred)
        {
            string kind = engine.Propagators[cause].GetType().Name;
            checkedByKind[kind] = checkedByKind.GetValueOrDefault(kind) + 1;
            string? fault = reason.Exists(atom => engine.Trail.LowerBefore(atom.Side, position) < atom.Value) ? "did not hold before"
                : solutions.Exists(values => !inferred.HoldsIn(values) && reason.TrueForAll(atom => atom.HoldsIn(values)))
                    ? "does not imply"
                : null;
            if (fault is not null) Assert.Fail($"{what}: {string.Join(" & ", reason)} {fault} {inferred}");
        }
    }
}
