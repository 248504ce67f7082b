using BeeSharp.Engines.Propagation;
using BeeSharp.Kinds;
using BeeSharp.Problems;

namespace BeeSharp.Tests;

/// <summary>An engine with a few small variables, and operands over them that are aliased, negated, scaled, constant and holey.</summary>
internal sealed class PropagatorRig(int seed)
{
    private readonly Random random = new(seed);

    public LcgEngine Engine { get; } = new(new(long.MaxValue), seed);

    public List<Domain> Domains { get; } = [Domain.Of(0)];

    /// <summary>What the operands promise besides the constraint, such as that an end is a start plus a duration.</summary>
    public List<Statement> Premises { get; } = [];

    private bool HasRoom => Domains.Sum(domain => Math.Log2(domain.Count)) < 9.5;

    public int Next(int min, int max) => random.Next(min, max + 1);

    public T[] Some<T>(int min, int max, Func<T> make) => [.. Enumerable.Range(0, Next(min, max)).Select(_ => make())];

    public Affine Variable(Domain domain)
    {
        Domains.Add(domain);
        return Affine.Of(Engine.NewVariable(domain, domain.Min, domain.Max));
    }

    public Affine Variable(int min, int max) =>
        Variable(Domain.Of(Enumerable.Range(min, max - min + 1).Where(v => v == min || v == max || Next(0, 5) > 0).Select(v => (long)v)));

    public Affine Operand(int width = 5)
    {
        if (Next(0, 9) == 0) return Affine.Constant(Next(-2, 5));
        int min = Next(-3, 2);
        Affine x = Domains.Count > 1 && (!HasRoom || Next(0, 7) == 0)
            ? Affine.Of(Next(1, Domains.Count - 1))
            : Variable(min, min + Next(1, width));
        return (Next(0, 3) == 0 ? -x : x) with { Scale = Next(0, 5) == 0 ? 2 : 1, Offset = Next(-1, 1) };
    }

    public Atom Condition() => Next(0, 1) == 0 && HasRoom ? Variable(0, 1).AtLeast(1) ^ Next(0, 1) == 0 : Operand(2).AtLeast(Next(-1, 2));

    public Affine Amount(int min, int max) =>
        HasRoom && Next(0, 3) == 0 ? Variable(min, max) : Affine.Constant(Next(Math.Max(min, 1), max));

    /// <summary>Of fixed length, optional, or of any length; forwards or backwards in time.</summary>
    public ResourceTask[] Jobs(Func<Affine> demand)
    {
        ResourceTask[] jobs = Some(2, 4, () => Job(Operand(6), demand()));
        return seed % 2 == 0 ? jobs : Array.ConvertAll(jobs, job => job.Mirrored);
    }

    private ResourceTask Job(Affine start, Affine demand)
    {
        int length = Next(1, 3), kind = HasRoom ? Next(0, 5) : 5;
        if (kind > 0)
            return new(start, start + length, kind > 2 ? Affine.Constant(length) : Variable(0, 1) with { Scale = length }, demand, length);

        Affine duration = Variable(Next(0, 1), 2);
        Affine end = Variable(Domain.Range(Engine.Trail.Min(start), Engine.Trail.Max(start) + 2));
        Addend[] terms = [new(start.Scale, start.Side), new(1, duration.Side), new(1, -end.Side)];
        Premises.Add(new LinearStatement(Atom.True, terms, -start.Offset, -start.Offset));
        return new(start, end, duration, demand, 1);
    }
}
