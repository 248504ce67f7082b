namespace BeeSharp.Modeling;

/// <summary>A stretch of a model's text. Lines and columns count from 1; the default value is "nowhere".</summary>
/// <param name="Line">The line of the first character.</param>
/// <param name="Column">The column of the first character.</param>
/// <param name="Start">The offset of the first character in the decoded text.</param>
/// <param name="Length">The number of characters, which may run over several lines.</param>
internal readonly record struct SourceSpan(int Line, int Column, int Start, int Length)
{
    public bool IsKnown => Line > 0;
}
