namespace BeeSharp.Formats.FlatZinc;

/// <summary>What the annotations of one item say.</summary>
internal record struct FlatAnnotations(bool IsOutput, (long First, long Last)[]? OutputRanges, FlatVariable? Defined);

/// <summary>
/// Reads annotations. Most are for other solvers, and MiniZinc puts things in them that FlatZinc's grammar lacks, so this walks
/// over their tokens, matches brackets, and stops only at the names that it knows, however deep they lie.
/// </summary>
internal sealed class FlatAnnotationReader(FlatLexer lexer, FlatValueReader values, FlatModel model)
{
    private readonly Stack<FlatToken> closers = [];

    public FlatAnnotations Read()
    {
        FlatAnnotations found = default;
        for (closers.Clear(); lexer.Accept(FlatToken.DoubleColon);)
        {
            if (lexer.Accept("output_var")) found.IsOutput = true;
            else if (lexer.Accept("output_array")) found.OutputRanges = ReadIndexSets();
            else if (lexer.Accept("defines_var")) found.Defined = ReadDefined();
            else Walk();
        }
        return found;
    }

    private (long, long)[] ReadIndexSets()
    {
        List<(long, long)> ranges = [];
        lexer.Expect(FlatToken.OpenParen);
        lexer.Expect(FlatToken.OpenBracket);
        while (lexer.HasNextItem(FlatToken.CloseBracket, isFirst: ranges.Count == 0)) ranges.Add(values.ReadIndexSet());
        lexer.Expect(FlatToken.CloseParen);
        return [.. ranges];
    }

    /// <summary>MiniZinc may name a variable here that it has since removed.</summary>
    private FlatVariable? ReadDefined()
    {
        if (lexer.Kind != FlatToken.OpenParen) throw lexer.Unexpected("'('");
        Step();
        values.TryFind(lexer.Text, out FlatValue defined);
        while (closers.Count > 0) Step();
        return defined.Variable;
    }

    private void Walk()
    {
        if (lexer.Accept(FlatToken.String)) return;
        if (lexer.Kind != FlatToken.Name) throw lexer.Unexpected("an annotation");
        do
        {
            if (lexer.Accept("warm_start")) NoteWarmStart(ReadArguments());
            else Step();
        }
        while (closers.Count > 0 || lexer.Kind == FlatToken.OpenParen);
    }

    private void NoteWarmStart(List<List<FlatValue>> arguments)
    {
        if (arguments is not [var variables, var starts]) return;
        foreach (var (variable, start) in variables.Zip(starts))
            if (variable.Variable is { } hinted && start.Fits(FlatType.Number | FlatType.Truth)) model.WarmStarts.Add((hinted, start.Number));
    }

    /// <summary>The constants and variables in each argument.</summary>
    private List<List<FlatValue>> ReadArguments()
    {
        List<List<FlatValue>> arguments = [[]];
        if (lexer.Kind != FlatToken.OpenParen) return arguments;
        Step();
        for (int depth = closers.Count; closers.Count >= depth;)
        {
            if (arguments.Count <= 2 && IsAtValue())
            {
                FlatValue value = values.Read();
                arguments[^1].AddRange(value.Data is FlatArray array ? array.Items : [value]);
                continue;
            }
            if (closers.Count == depth && lexer.Kind == FlatToken.Comma) arguments.Add([]);
            Step();
        }
        return arguments;
    }

    private bool IsAtValue() => lexer.Kind == FlatToken.Integer
        ? Math.Abs(lexer.Number) <= Domain.Limit
        : lexer.Is("true") || lexer.Is("false") || (lexer.Kind == FlatToken.Name && values.TryFind(lexer.Text, out _));

    private void Step()
    {
        switch (lexer.Kind)
        {
            case FlatToken.OpenParen: closers.Push(FlatToken.CloseParen); break;
            case FlatToken.OpenBracket: closers.Push(FlatToken.CloseBracket); break;
            case FlatToken.OpenBrace: closers.Push(FlatToken.CloseBrace); break;
            case FlatToken.CloseParen or FlatToken.CloseBracket or FlatToken.CloseBrace or FlatToken.Semicolon or FlatToken.End:
                lexer.Expect(closers.Pop());
                return;
        }
        lexer.Advance();
    }
}
