using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>The base of the errors that BeeSharp itself reports.</summary>
public class BeeException : Exception
{
    internal BeeException(string message, Exception? cause = null) : base(message, cause)
    {
    }
}

/// <summary>A model is past one of the documented limits: the range of integers, or the memory for its formula.</summary>
public sealed class LimitException : BeeException
{
    internal LimitException(string message) : base(message)
    {
    }

    /// <summary>The constraint that was being compiled, if one is to blame.</summary>
    public Constraint? Constraint { get; internal set; }

    /// <summary>Where the constraint, variable or objective to blame was written, if it came from a file.</summary>
    internal SourceSpan Origin { get; set; }

    internal static LimitException OutOfRange(string what) =>
        new($"{what} is past the supported range of integers, -{Domain.Limit}..{Domain.Limit} (2^62 - 1)");
}

/// <summary>A SAT solver is missing, has crashed, or gave an answer that fails the check against the model.</summary>
public sealed class SolverException : BeeException
{
    internal SolverException(string message, Exception? cause = null) : base(message, cause)
    {
    }
}
