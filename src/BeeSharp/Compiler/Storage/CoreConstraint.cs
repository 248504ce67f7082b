namespace BeeSharp.Compiler;

/// <summary>Something that the store wakes when a literal or an integer changes.</summary>
internal abstract class Watcher
{
    public bool IsQueued { get; set; }
}

internal enum Outcome { Keep, Done }

/// <summary>When a constraint is decomposed. Each stage waits for the fixpoint of those before it.</summary>
internal enum Stage
{
    /// <summary>Rewrites into other constraints on whole integers.</summary>
    Words,

    /// <summary>Chooses a representation and asks for its bits.</summary>
    Bits,

    /// <summary>Makes do with the bits that others have asked for.</summary>
    Late,
}

/// <summary>Which halves of a definition <c>literal ⇔ condition</c> the formula needs.</summary>
/// <remarks>
/// Rules may reason with the whole definition even so: all that they derive holds once the literal is given its true value.
/// </remarks>
[Flags]
internal enum Direction : byte
{
    None = 0,

    /// <summary>The literal implies the condition.</summary>
    Positive = 1,

    /// <summary>The condition implies the literal.</summary>
    Negative = 2,

    Both = Positive | Negative,
}

internal static class Directions
{
    public static bool Has(this Direction direction, Direction half) => (direction & half) != 0;

    /// <summary>What the same need means for the negated literal.</summary>
    public static Direction Flipped(this Direction direction, bool flip = true) =>
        flip && direction is Direction.Positive or Direction.Negative ? direction ^ Direction.Both : direction;
}

/// <summary>A constraint in the store: its rules, its decomposition and its clauses.</summary>
/// <remarks>All else must be right whether or not <see cref="Simplify"/> ever ran.</remarks>
internal abstract class CoreConstraint : Watcher
{
    /// <summary>The user's constraint that this one stems from.</summary>
    public Constraint? Source { get; set; }

    public bool IsDone { get; set; }

    /// <summary>Whether it has been prepared as a statement, in place of being decomposed.</summary>
    public bool IsWhole { get; set; }

    public int Wakeups { get; set; }

    /// <summary>How many operands it has watched, by which a run of its rules is charged.</summary>
    public int Arity { get; set; }

    /// <summary>Costly rules wait until the cheap ones have nothing left to do.</summary>
    public virtual bool IsCostly => false;

    public virtual Stage Stage => Stage.Bits;

    /// <summary>For constraints that have a choice of representation.</summary>
    public virtual Cost Estimate(Store store) => default;

    /// <summary>Tells the audit what the constraint says of the known solution, so that whoever posts a wrong one gets the blame.</summary>
    public virtual void Check(Audit audit)
    {
    }

    /// <summary>As <see cref="Estimate"/>, but also for the constraints that it will be decomposed into.</summary>
    public virtual Cost Foresee(Store store) => Estimate(store);

    /// <summary>The literals of its clauses, at least, if that is known without encoding it.</summary>
    public virtual long LeastLiterals => 0;

    public abstract void Watch(Store store);

    /// <summary>Equi-propagation and partial evaluation. Must keep every solution.</summary>
    public virtual Outcome Simplify(Store store) => Outcome.Keep;

    /// <summary>Called once, at its <see cref="Stage"/>. What is kept goes on simplifying, and is encoded in the end.</summary>
    public virtual Outcome Decompose(Store store) => Outcome.Keep;

    public virtual void Encode(ClauseSink cnf)
    {
    }
}

/// <summary>A core constraint that the other engines can have whole. Of any other they get the decomposition and the clauses.</summary>
internal interface IStated
{
    /// <summary>Whether these operands suit its statement.</summary>
    bool CanBeStated => true;

    /// <summary>Whether its statement says what a literal stands for, and so should come before those that use the literal.</summary>
    bool NamesLiteral => false;

    /// <summary>Takes the place of <see cref="CoreConstraint.Decompose"/>.</summary>
    Outcome Prepare(Store store) => Outcome.Keep;

    /// <summary>Takes the place of <see cref="CoreConstraint.Encode"/>, and must not change the store.</summary>
    void State(StatementSink sink);
}

/// <summary>Unwinds the compiler once the model is known to have no solution, so that no rule has to cope with an empty domain.</summary>
internal sealed class Contradiction : Exception;
