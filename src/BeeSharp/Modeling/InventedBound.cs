namespace BeeSharp.Modeling;

/// <summary>A range that an open variable is held to only so that it can be compiled. There may be solutions outside it.</summary>
/// <param name="Variable">Its place in <see cref="Model.AllVariables"/>.</param>
/// <param name="Min">The least value that is tried.</param>
/// <param name="Max">The greatest.</param>
internal readonly record struct InventedBound(int Variable, long Min, long Max);
