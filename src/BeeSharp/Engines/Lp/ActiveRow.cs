namespace BeeSharp.Engines.Lp;

/// <summary>A row that the simplex holds, multiplied by Scale. For Magnitude, see <see cref="ColumnBounds"/>.</summary>
internal record struct ActiveRow(LpRow Row, double Scale, double Magnitude, RowKind Kind)
{
    /// <summary>For how many rounds of separation in a row it has been slack.</summary>
    public int Age { get; set; }
}

internal enum RowKind
{
    Permanent,

    /// <summary>It goes back to the pool when it stays slack.</summary>
    Lazy,

    /// <summary>It is forgotten only if it was slack at the root. Slack at one node, it may be needed at the next.</summary>
    Cut,

    /// <summary>It is forgotten when it stays slack anywhere.</summary>
    NodeCut,
}
