namespace BeeSharp;

// Variables without names, and grids and graphs of variables.
public sealed partial class Model
{
    private string NextName => $"_{allVariables.Count}";

    /// <summary>Declares a Boolean variable that is named after its position, such as <c>_7</c>.</summary>
    public BoolVar NewBool() => NewBool(NextName);

    /// <summary>Declares Boolean variables that are named after their positions.</summary>
    public BoolVar[] NewBools(int count) => [.. Enumerable.Range(0, count).Select(_ => NewBool())];

    /// <summary>Declares an integer variable that is named after its position, such as <c>_7</c>.</summary>
    public IntVar NewInt(long min, long max) => NewInt(NextName, min, max);

    /// <inheritdoc cref="NewInt(long, long)"/>
    public IntVar NewInt(Domain domain) => NewInt(NextName, domain);

    /// <summary>Declares integer variables that are named after their positions.</summary>
    public IntVar[] NewInts(int count, long min, long max) => NewInts(count, RangeOf(NextName, min, max));

    /// <inheritdoc cref="NewInts(int, long, long)"/>
    public IntVar[] NewInts(int count, Domain domain) => [.. Enumerable.Range(0, count).Select(_ => NewInt(domain))];

    /// <summary>Declares Boolean variables named <c>name[0,0]</c>, <c>name[0,1]</c> and so on. See <see cref="Grids"/>.</summary>
    public BoolVar[,] NewBoolGrid(string name, int rows, int columns) => NewGrid(name, rows, columns, NewBool);

    /// <summary>Declares integer variables named <c>name[0,0]</c>, <c>name[0,1]</c> and so on. See <see cref="Grids"/>.</summary>
    public IntVar[,] NewIntGrid(string name, int rows, int columns, long min, long max) =>
        NewIntGrid(name, rows, columns, RangeOf(name, min, max));

    /// <inheritdoc cref="NewIntGrid(string, int, int, long, long)"/>
    public IntVar[,] NewIntGrid(string name, int rows, int columns, Domain domain) =>
        NewGrid(name, rows, columns, cell => NewInt(cell, domain));

    /// <summary>Declares a graph on so many vertices, with Booleans named <c>name[0,1]</c>, <c>name[0,2]</c> and so on.</summary>
    /// <exception cref="LimitException">It has more than 200 vertices.</exception>
    public GraphVar NewGraph(string name, int order)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(order, (u, v) => NewBool($"{name}[{u},{v}]"));
    }

    /// <summary>Declares a complete graph with coloured edges, as integers named <c>name[0,1]</c>, <c>name[0,2]</c> and so on.</summary>
    /// <exception cref="LimitException">It has more than 200 vertices.</exception>
    public ColouredGraphVar NewColouredGraph(string name, int order, int colours)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(order, colours, (u, v) => NewInt($"{name}[{u},{v}]", 0, colours - 1));
    }

    private static T[,] NewGrid<T>(string name, int rows, int columns, Func<string, T> declare)
    {
        ArgumentNullException.ThrowIfNull(name);
        ArgumentOutOfRangeException.ThrowIfNegative(rows);
        ArgumentOutOfRangeException.ThrowIfNegative(columns);
        return Grids.Of(rows, columns, (row, column) => declare($"{name}[{row},{column}]"));
    }
}
