using System.Globalization;
using System.Numerics;
using BeeSharp.Modeling;

namespace BeeSharp;

/// <summary>A value for every variable of a model, checked against all of its constraints.</summary>
public sealed class Solution
{
    // The model may gain more later.
    private readonly int preferenceCount;

    internal Solution(Model model, long[] values) => (Model, Values, preferenceCount) = (model, values, model.Preferences.Count);

    /// <summary>The soft constraints that it breaks, in the model's order.</summary>
    public IReadOnlyList<Preference> Broken => [.. Amounts().Where(each => each.Amount > 0).Select(each => each.Preference)];

    /// <summary>What the soft constraints under each label cost together; 0 where all are kept.</summary>
    public IReadOnlyDictionary<string, long> Penalties => Amounts()
        .GroupBy(each => each.Preference.Label, each => each.Preference.Weight * each.Amount)
        .ToDictionary(costs => costs.Key, costs => costs.Sum());

    internal Model Model { get; }

    /// <summary>Follows <see cref="Model.AllVariables"/>.</summary>
    internal long[] Values { get; }

    /// <summary>The value of a variable or of any expression.</summary>
    /// <exception cref="ArithmeticException">The expression has no value here, or one that a long cannot hold.</exception>
    /// <exception cref="ArgumentException">It uses another model's variable, or one declared after this solution was found.</exception>
    public long this[IntExpr expr] => (long)(Evaluate(expr) ?? throw new ArithmeticException($"'{expr}' has no value in this solution."));

    /// <summary>The value of a variable or of any expression.</summary>
    public bool this[BoolExpr expr] => Evaluate(expr) is { IsOne: true };

    /// <summary>The value of each expression.</summary>
    public long[] this[IEnumerable<IntExpr> exprs] => [.. exprs.Select(expr => this[expr])];

    /// <summary>The value of each expression.</summary>
    public bool[] this[IEnumerable<BoolExpr> exprs] => [.. exprs.Select(expr => this[expr])];

    /// <summary>The value of each cell.</summary>
    public long[,] this[IntExpr[,] grid] => Grids.Of(grid.GetLength(0), grid.GetLength(1), (row, column) => this[grid[row, column]]);

    /// <summary>The value of each cell.</summary>
    public bool[,] this[BoolExpr[,] grid] => Grids.Of(grid.GetLength(0), grid.GetLength(1), (row, column) => this[grid[row, column]]);

    /// <summary>The value of a variable of either kind; 0 or 1 for a Boolean.</summary>
    public long ValueOf(IVariable variable) => (long)Evaluate((Expr)variable)!.Value;

    /// <summary>One <c>name = value</c> line for each variable.</summary>
    public override string ToString() => string.Join('\n', Model.Variables
        .Where(variable => variable.Declaration.Index < Values.Length)
        .Select(variable => $"{variable.Name} = {Show(variable, ValueOf(variable))}"));

    /// <summary>Whether it has a value for each variable that the model has by now.</summary>
    internal bool Covers(Model model) => model == Model && model.AllVariables.Count <= Values.Length;

    internal static string Show(IVariable variable, long value) =>
        variable is IntVar ? value.ToString(CultureInfo.InvariantCulture) : value == 1 ? "true" : "false";

    private IEnumerable<(Preference Preference, long Amount)> Amounts()
    {
        var evaluator = new Evaluator();
        return Model.Preferences.Take(preferenceCount).Select(each => (each, (long)evaluator.Extend(each.Amount, Values)!.Value));
    }

    private BigInteger? Evaluate(Expr expr)
    {
        Model.Own(expr);
        try
        {
            return expr is IVariable variable ? Values[variable.Declaration.Index] : Evaluator.Evaluate(expr, Values);
        }
        catch (IndexOutOfRangeException)
        {
            throw new ArgumentException($"'{expr}' uses a variable that was declared after this solution was found.", nameof(expr));
        }
    }
}
