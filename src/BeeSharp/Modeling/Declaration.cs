namespace BeeSharp.Modeling;

/// <summary>What a model knows of a variable besides its name and domain.</summary>
/// <param name="Index">The position in <see cref="Model.AllVariables"/>.</param>
/// <param name="IsHidden">A hidden variable is not printed, and solutions that differ only there count as one.</param>
/// <param name="Origin">Where a file declares it.</param>
internal readonly record struct Declaration(int Index, bool IsHidden, SourceSpan Origin);
