using System.Globalization;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Reads the declarations of parameters and variables. An alias is another name for the same variable, whose domain it narrows.
/// </summary>
internal sealed class FlatDeclarationReader(FlatLexer lexer, FlatValueReader values, FlatAnnotationReader annotations, FlatModel model)
{
    public bool IsAtDeclaration =>
        lexer.Is("var") || lexer.Is("array") || lexer.Is("int") || lexer.Is("bool") || lexer.Is("set") || lexer.Is("float");

    public void Read()
    {
        long? length = lexer.Accept("array") ? ReadLength() : null;
        (FlatType type, FlatSet? domain) = ReadType();
        lexer.Expect(FlatToken.Colon);
        SourceSpan span = lexer.Span;
        string name = lexer.Kind == FlatToken.Name ? lexer.Text.ToString() : throw lexer.Unexpected("a name");
        lexer.Advance();
        if (domain is { Hull.HasEndPastRange: true })
            throw lexer.Error(span, LimitException.OutOfRange($"a bound of '{name}'").Message);
        FlatAnnotations notes = annotations.Read();

        FlatValue value = length is null && type is FlatType.Int or FlatType.Bool && lexer.Kind != FlatToken.Assign
            ? FlatValue.Of(NewVariable(name, domain, span))
            : ReadAssigned(name, length is null ? type : type | FlatType.Array, length);
        if (!values.TryDeclare(name, value)) throw lexer.Error(span, $"'{name}' is declared twice");
        lexer.Expect(FlatToken.Semicolon);

        FlatValue[] cells = length is null ? [value] : value.Array.Items;
        if (domain is not null && !ReferenceEquals(domain, FlatSet.Everything))
            foreach (FlatValue cell in cells) Restrict(cell, domain, span);
        if (notes.IsOutput || notes.OutputRanges is not null)
            AddOutput(name, length is null ? null : notes.OutputRanges ?? [(1, cells.Length)], cells, span);
    }

    private long ReadLength()
    {
        lexer.Expect(FlatToken.OpenBracket);
        SourceSpan start = lexer.Span;
        (long first, long last) = values.ReadIndexSet();
        if (first != 1 && first <= last) throw lexer.Error(lexer.Since(start), "the indices of a FlatZinc array start at 1");
        lexer.Expect(FlatToken.CloseBracket);
        return lexer.Accept("of") ? Math.Max(last - first + 1, 0) : throw lexer.Unexpected("'of'");
    }

    /// <summary>The kinds of value that the type allows, and the domain of an integer variable.</summary>
    private (FlatType, FlatSet?) ReadType()
    {
        SourceSpan start = lexer.Span;
        bool isVariable = lexer.Accept("var");
        if (isVariable && lexer.Accept("float")) throw lexer.Error(lexer.Since(start), FlatValueReader.NoFloats);
        if (isVariable && lexer.Accept("set")) throw lexer.Error(lexer.Since(start), FlatValueReader.NoSetVariables);
        if (lexer.Accept("bool")) return (isVariable ? FlatType.Bool : FlatType.Truth, null);
        if (lexer.Accept("float")) return (FlatType.Float | FlatType.Number, null);
        if (lexer.Accept("set"))
        {
            if (!lexer.Accept("of")) throw lexer.Unexpected("'of'");
            ReadDomain();
            return (FlatType.Set, null);
        }
        return (isVariable ? FlatType.Int : FlatType.Number, ReadDomain());
    }

    private FlatSet ReadDomain() =>
        lexer.Accept("int") ? FlatSet.Everything
        : lexer.Is("float") ? throw lexer.Error(lexer.Span, FlatValueReader.NoFloats)
        : lexer.Kind is FlatToken.Integer or FlatToken.Float or FlatToken.OpenBrace ? values.ReadSet()
        : throw lexer.Unexpected("a type, such as 'bool', 'int' or '1..9'", "bool", "int", "var");

    private FlatValue ReadAssigned(string name, FlatType type, long? length)
    {
        lexer.Expect(FlatToken.Assign);
        SourceSpan start = lexer.Span;
        FlatValue value = values.Read();
        string? mistake =
            !value.Fits(type) ? $"'{name}' must be {FlatValue.Describe(type.HasFlag(FlatType.Float) ? type & ~FlatType.Number : type)}, "
                + $"but this is {FlatValue.Describe(value.Type)}"
            : length is not null && length != value.Array.Items.Length
                ? $"'{name}' must have {length} items, but has {value.Array.Items.Length}"
            : null;
        return mistake is null ? value : throw lexer.Error(lexer.Since(start), mistake);
    }

    private FlatVariable NewVariable(string name, FlatSet? domain, SourceSpan span)
    {
        model.Variables.Add(new(name, domain, span));
        return model.Variables[^1];
    }

    private void Restrict(FlatValue cell, FlatSet domain, SourceSpan span)
    {
        if (cell.Variable is { } variable) variable.Values = variable.Values == domain ? domain : variable.Values.Intersect(domain);
        else if (!domain.Domain.Contains(cell.Number)) Require("set_in", cell, new(FlatType.Set, Data: domain), span);
    }

    private void AddOutput(string name, (long First, long Last)[]? ranges, FlatValue[] cells, SourceSpan span)
    {
        if (Array.Exists(cells, cell => !cell.Fits(FlatType.Int | FlatType.Bool)))
            throw lexer.Error(span, $"'{name}' cannot be printed: only integers and Booleans can");
        double? size = ranges?.Aggregate(1.0, (product, range) => product * Math.Max(range.Last - range.First + 1, 0));
        if (ranges is [] || (size ?? 1) != cells.Length)
            throw lexer.Error(span, $"the index sets of output_array do not fit the {cells.Length} items of '{name}'");
        model.Outputs.Add(new(name, ranges,
            [.. cells.Select((cell, i) => Reveal(cell, ranges is null ? name : CellName(name, ranges, i), span))]));
    }

    /// <summary>Gives each printed value a variable of its own name, so that maps and JSON show constants and aliases too.</summary>
    private FlatVariable Reveal(FlatValue cell, string name, SourceSpan span)
    {
        if (cell.Variable is not { IsOutput: false } variable)
        {
            bool isBool = cell.Fits(FlatType.Bool);
            variable = NewVariable(name, isBool ? null : cell.Variable?.Values ?? FlatSet.Of(Domain.Range(cell.Number, cell.Number)), span);
            variable.IsDefined = true;
            if (cell.Type != FlatType.Number) Require(isBool ? "bool_eq" : "int_eq", FlatValue.Of(variable), cell, span);
        }
        (variable.Name, variable.IsOutput) = (name, true);
        return variable;
    }

    private static string CellName(string array, (long First, long Last)[] ranges, long position)
    {
        string[] indices = new string[ranges.Length];
        for (int i = ranges.Length - 1; i >= 0; i--)
        {
            (position, long offset) = Math.DivRem(position, ranges[i].Last - ranges[i].First + 1);
            indices[i] = (ranges[i].First + offset).ToString(CultureInfo.InvariantCulture);
        }
        return $"{array}[{string.Join(',', indices)}]";
    }

    private void Require(string predicate, FlatValue left, FlatValue right, SourceSpan span) =>
        model.Constraints.Add(new(FlatPredicate.Find(predicate)![0].Predicate, FlatForm.Plain, [left, right]) { Span = span });
}
