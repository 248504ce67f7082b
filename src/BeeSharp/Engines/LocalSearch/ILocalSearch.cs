namespace BeeSharp.Engines.LocalSearch;

/// <summary>A search that finds solutions of a problem and better ones, and proves nothing.</summary>
internal interface ILocalSearch
{
    /// <summary>The work done so far, building included, in units of about a microsecond. Equal seeds and calls give equal work.</summary>
    long Work { get; }

    /// <summary>Whether no better solution can come from it.</summary>
    bool IsFinished { get; }

    /// <summary>About how many stops, tasks or cells it arranges with moves that are made for them.</summary>
    int Arranged { get; }

    /// <summary>The nearest to a solution that a run has ended, in steps of violation.</summary>
    double LeastViolation { get; }

    /// <summary>
    /// Searches for about so much work. Returns the best solution met, if that is better than all earlier and adopted ones.
    /// It returns at once with a first solution, and when it <see cref="IsFinished"/>.
    /// </summary>
    long[]? Run(long work);

    /// <summary>Tells it of a solution from elsewhere. It need not report one that is no better.</summary>
    void Adopt(long[] solution);
}
