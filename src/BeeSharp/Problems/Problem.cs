using BeeSharp.Compiler;
using BeeSharp.Formats.Maps;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Problems;

/// <summary>A simplified model as statements. It never changes, so threads share it. An assignment is a value for each variable.</summary>
/// <param name="Domains">The values of each variable. Variable 0 is the constant 0.</param>
/// <param name="Statements">What must hold.</param>
internal sealed record Problem(Domain[] Domains, Statement[] Statements)
{
    /// <summary>One empty clause.</summary>
    public static Problem Refuted { get; } = new([Domain.Range(0, 0)], [new Clause([])]);

    /// <summary>What to minimise; null if any solution will do.</summary>
    public CostSum? Cost { get; init; }

    /// <summary>One for each of <see cref="Model.AllVariables"/>; the constant 0 for one that is defined away.</summary>
    public Affine[] ModelVariables { get; init; } = [];

    /// <summary>The variables that the model declares and does not define. The others are the compiler's own.</summary>
    public int[] Declared { get; init; } = [];

    /// <summary>Those of them that the user sees.</summary>
    public int[] Printed { get; init; } = [];

    /// <summary>Values to try first.</summary>
    public (int Variable, long Value)[] Hints { get; init; } = [];

    /// <summary>How the modeller would search.</summary>
    public SearchStep<Affine>[] Plan { get; init; } = [];

    /// <summary>Under an audit: what is known of a solution that no deduction may exclude.</summary>
    public KnownAssignment? Known { get; init; }

    /// <summary>A copy may have other domains or another cost, so it does not inherit this.</summary>
    public Structure Structure => field = field is { } known && ReferenceEquals(known.Problem, this) ? known : new(this);

    /// <summary>What a solution of the model means for the declared variables, as far as they can take its values.</summary>
    public IEnumerable<(int Variable, long Value)> Assignments(long[] solution) =>
        ModelVariables.Zip(solution, Assignment).OfType<(int, long)>();

    /// <summary>The value that gives a view this one, if its variable can take it.</summary>
    public (int Variable, long Value)? Assignment(Affine x, long value) =>
        !x.IsConstant && x.VariableAt(value) is { } own && Domains[x.Variable].Contains(own) ? (x.Variable, own) : null;
}

/// <summary>
/// A constant plus terms, in which no variable occurs twice. In a solution it is never less than the objective's true value.
/// </summary>
internal sealed record CostSum(Addend[] Terms, Int128 Constant)
{
    public long ValueIn(ReadOnlySpan<long> values)
    {
        Int128 total = Constant;
        foreach (Addend term in Terms) total += Math.BigMul(term.SignedFactor, values[term.Variable]);
        return long.CreateSaturating(total);
    }
}

/// <summary>Atoms that hold in a solution, and what it costs.</summary>
internal sealed record KnownAssignment(Atom[] Facts, long Cost);
