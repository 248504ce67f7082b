using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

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
            else if (lexer.Accept("int_search") || lexer.Accept("bool_search")) NoteSearch(ReadArguments(), FlatSearch.ValueChoiceOf);
            else if (lexer.Accept("set_search")) NoteSearch(ReadArguments(), FlatSearch.MembershipChoiceOf);
            else Step();
        }
        while (closers.Count > 0 || lexer.Kind == FlatToken.OpenParen);
    }

    private void NoteWarmStart(List<Argument> arguments)
    {
        if (arguments is not [var variables, var starts]) return;
        foreach (var (variable, start) in variables.Values.Zip(starts.Values))
            if (variable.Variable is { } hinted && start.Fits(FlatType.Number | FlatType.Truth | FlatType.Set))
                model.WarmStarts.Add((hinted, start));
    }

    // The steps of a seq_search are met in their order, so it needs no reading of its own.
    private void NoteSearch(List<Argument> arguments, Func<string?, ValueChoice> valueChoiceOf)
    {
        if (arguments is not [var items, var item, var value, ..]) return;
        FlatVariable[] variables = [.. items.Values.Select(each => each.Variable).OfType<FlatVariable>()];
        model.SearchPlan.Add(new(variables, FlatSearch.ItemChoiceOf(item.Name), valueChoiceOf(value.Name)));
    }

    private List<Argument> ReadArguments()
    {
        List<Argument> arguments = [new()];
        if (lexer.Kind != FlatToken.OpenParen) return arguments;
        Step();
        for (int depth = closers.Count; closers.Count >= depth;)
        {
            if (lexer.Kind == FlatToken.Name) arguments[^1].Name ??= lexer.Text.ToString();
            if (arguments.Count <= 2 && IsAtValue())
            {
                FlatValue value = values.Read();
                arguments[^1].Values.AddRange(value.Data is FlatArray array ? array.Items : [value]);
                continue;
            }
            if (closers.Count == depth && lexer.Kind == FlatToken.Comma) arguments.Add(new());
            Step();
        }
        return arguments;
    }

    private bool IsAtValue() => lexer.Kind == FlatToken.Integer
        ? Math.Abs(lexer.Number) <= Domain.Limit
        : lexer.Kind == FlatToken.OpenBrace || lexer.Is("true") || lexer.Is("false")
            || (lexer.Kind == FlatToken.Name && values.TryFind(lexer.Text, out _));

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

    /// <summary>The first name in an argument, and its constants and variables.</summary>
    private sealed class Argument
    {
        public string? Name { get; set; }

        public List<FlatValue> Values { get; } = [];
    }
}
