namespace BeeSharp.Engines.LocalSearch;

/// <summary>
/// A node of the <see cref="Network"/>. It may define variables, and it always measures how far its statement is from holding,
/// so a badly chosen definition can make the search slow but not wrong. Whatever it remembers lies in the network's cells.
/// </summary>
internal abstract class Invariant
{
    protected Invariant(Network network)
    {
        Net = network;
        Cell = network.Add(this);
    }

    /// <summary>The cell that holds its violation.</summary>
    public int Cell { get; }

    public double Violation => BitConverter.Int64BitsToDouble(Net[Cell]);

    public double Weight { get; set; } = 1;

    /// <summary>Invariants are updated level by level, each after those that it reads unless they form a cycle.</summary>
    public int Level { get; set; }

    public bool IsCyclic { get; set; }

    public bool IsAwake { get; set; }

    public Invariant? NextAwake { get; set; }

    /// <summary>The pass in which a cyclic invariant was last updated, and how often.</summary>
    public (long Pass, int Count) Updates { get; set; }

    /// <summary>Its place in the list of violated invariants, or -1.</summary>
    public int Place { get; set; } = -1;

    protected Network Net { get; }

    protected RandomSource Random => Net.Random;

    /// <summary>
    /// Lets its variables follow, and returns the violation that is left: 0 if it holds, and about 1 for each step to go.
    /// </summary>
    public abstract double Update();

    /// <summary>A random change that would lessen its violation.</summary>
    public abstract Proposal ProposeRepair();

    /// <summary>A random change of an input that would move a variable that it defines as proposed.</summary>
    public virtual Proposal ProposeCause(Proposal proposal) => default;

    /// <summary>Hears at once of a change to a variable that it listens to.</summary>
    public virtual void OnChange(int slot, long before, long after) { }

    /// <summary>Its violation if the total that it keeps were to change so, where that is quickly told.</summary>
    public virtual double ViolationAfter(long change) => Violation;

    /// <summary>A distance in steps of the unit. The least one still counts, and huge ones do not drown all others.</summary>
    protected static double Steps(double distance, double unit)
    {
        const double Least = 0.25, Far = 256;
        if (distance <= 0) return 0;
        double steps = unit == 1 ? distance : (distance + Least * (unit - 1)) / unit;
        return steps <= Far ? steps : Far * (1 + Math.Log(steps / Far));
    }
}
