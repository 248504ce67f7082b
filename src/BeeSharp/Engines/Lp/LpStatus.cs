namespace BeeSharp.Engines.Lp;

internal enum LpStatus
{
    Optimal,

    /// <summary>The objective exceeds the cut-off.</summary>
    CutOff,

    Infeasible,

    /// <summary>Out of work, or cancelled. The next solve goes on from here.</summary>
    Interrupted,

    /// <summary>Numerical trouble.</summary>
    Unknown,
}
