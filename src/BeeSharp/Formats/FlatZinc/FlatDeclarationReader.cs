using System.Globalization;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Reads the declarations of parameters and variables. An alias is another name for the same variable, whose domain it narrows.
/// </summary>
internal sealed class FlatDeclarationReader(FlatLexer lexer, FlatValueReader values, FlatAnnotationReader annotations, FlatModel model)
{
    private const int MostNewItems = 5_000_000;

    private static readonly FlatValue AnyInteger = new(FlatType.Set, Data: FlatSet.Everything);

    public bool IsAtDeclaration =>
        lexer.Is("var") || lexer.Is("array") || lexer.Is("int") || lexer.Is("bool") || lexer.Is("set") || lexer.Is("float");

    public void Read()
    {
        long? length = lexer.Accept("array") ? ReadLength() : null;
        (FlatType type, FlatValue domain) = ReadType();
        lexer.Expect(FlatToken.Colon);
        SourceSpan span = lexer.Span;
        string name = lexer.Kind == FlatToken.Name ? lexer.Text.ToString() : throw lexer.Unexpected("a name");
        lexer.Advance();
        if (domain.Data is FlatSet { Hull.HasEndPastRange: true })
            throw lexer.Error(span, LimitException.OutOfRange($"a bound of '{name}'").Message);
        FlatAnnotations notes = annotations.Read();

        bool isNew = type is FlatType.Int or FlatType.Bool or FlatType.AnySet or FlatType.Real && lexer.Kind != FlatToken.Assign;
        FlatValue value = !isNew ? ReadAssigned(name, length is null ? type : type | FlatType.Array, length)
            : length is null ? FlatValue.Of(NewVariable(name, type, domain.Data as FlatSet, span))
            : length > MostNewItems ? throw lexer.Error(span, $"'{name}' has more than the limit of {MostNewItems} new variables")
            : FlatValue.Of([.. Enumerable.Range(1, (int)length).Select(i => FlatValue.Of(NewVariable($"{name}[{i}]", type, null, span)))]);
        if (!values.TryDeclare(name, value)) throw lexer.Error(span, $"'{name}' is declared twice");
        lexer.Expect(FlatToken.Semicolon);

        FlatValue[] cells = length is null ? [value] : value.Array.Items;
        if (domain.Data is not null && domain != AnyInteger)
            foreach (FlatValue cell in cells) Restrict(cell, domain, name, span);
        if (notes.IsOutput || notes.OutputRanges is not null)
            AddOutput(name, length is null ? null : notes.OutputRanges ?? [(1, cells.Length)], cells, span);
    }

    /// <summary>A new variable that equals a value.</summary>
    public FlatVariable Copy(FlatValue cell, string name, SourceSpan span)
    {
        (FlatType type, string equality, FlatSet? domain) =
            cell.Fits(FlatType.Bool) ? (FlatType.Bool, "bool_eq", null)
            : cell.Fits(FlatType.Int) ? (FlatType.Int, "int_eq", cell.Variable?.Values ?? FlatSet.Of(Domain.Of(cell.Number)))
            : cell.Fits(FlatType.AnySet) ? (FlatType.AnySet, "set_eq", cell.Variable?.Values ?? cell.Set)
            : (FlatType.Real, "float_eq", null);
        FlatVariable variable = NewVariable(name, type, domain, span);
        variable.IsDefined = true;
        if (cell.Type != FlatType.Number) Require(equality, FlatValue.Of(variable), cell, span);
        return variable;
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

    /// <summary>The kinds of value that the type allows, and its domain if it has one.</summary>
    private (FlatType, FlatValue) ReadType()
    {
        bool isVariable = lexer.Accept("var");
        if (lexer.Accept("bool")) return (isVariable ? FlatType.Bool : FlatType.Truth, default);
        if (!lexer.Accept("set"))
        {
            FlatValue domain = ReadDomain();
            return domain.Type == FlatType.Set
                ? (isVariable ? FlatType.Int : FlatType.Number, domain)
                : (isVariable ? FlatType.Real : FlatType.Float | FlatType.Number, domain);
        }
        if (!lexer.Accept("of")) throw lexer.Unexpected("'of'");
        SourceSpan start = lexer.Span;
        FlatValue members = ReadDomain();
        if (members.Type != FlatType.Set) throw lexer.Error(lexer.Since(start), "sets of floats are not supported");
        return isVariable ? (FlatType.AnySet, members) : (FlatType.Set, default);
    }

    private FlatValue ReadDomain() =>
        lexer.Accept("int") ? AnyInteger
        : lexer.Accept("float") ? new(FlatType.FloatSet)
        : lexer.Kind is FlatToken.Integer or FlatToken.Float or FlatToken.OpenBrace ? values.ReadSet()
        : throw lexer.Unexpected("a type, such as 'bool', 'int' or '1..9'", "bool", "int", "var");

    private FlatValue ReadAssigned(string name, FlatType type, long? length)
    {
        lexer.Expect(FlatToken.Assign);
        SourceSpan start = lexer.Span;
        FlatValue value = values.Read();
        string? mistake =
            !value.Fits(type) ? $"'{name}' must be {FlatValue.Describe(type)}, but this is {FlatValue.Describe(value.Type)}"
            : length is not null && length != value.Array.Items.Length
                ? $"'{name}' must have {length} items, but has {value.Array.Items.Length}"
            : null;
        return mistake is null ? value : throw lexer.Error(lexer.Since(start), mistake);
    }

    private FlatVariable NewVariable(string name, FlatType type, FlatSet? domain, SourceSpan span)
    {
        FlatVariable variable = type switch
        {
            FlatType.AnySet => new SetVariable(name, domain ?? FlatSet.Everything, span),
            FlatType.Real => new FloatVariable(name, span),
            _ => new FlatVariable(name, type == FlatType.Bool ? null : domain ?? FlatSet.Everything, span),
        };
        if (variable is SetVariable set) model.Sets.Add(set);
        else model.Variables.Add(variable);
        return variable;
    }

    private void Restrict(FlatValue cell, FlatValue domain, string name, SourceSpan span)
    {
        if (domain.Data is FloatDomain floats)
        {
            FlatValue real = cell.Type == FlatType.Number ? new(FlatType.Float, Data: cell.Fraction) : cell;
            ((FloatVariable)(cell.Variable ?? Copy(real, name, span))).Domains.Add(floats);
        }
        else if (cell.Variable is { } variable)
            variable.Values = variable.Values == domain.Set ? domain.Set : variable.Values.Intersect(domain.Set);
        else if (cell.Type == FlatType.Set) Require("set_subset", cell, domain, span);
        else if (!domain.Set.Domain.Contains(cell.Number)) Require("set_in", cell, domain, span);
    }

    private void AddOutput(string name, (long First, long Last)[]? ranges, FlatValue[] cells, SourceSpan span)
    {
        double? size = ranges?.Aggregate(1.0, (product, range) => product * Math.Max(range.Last - range.First + 1, 0));
        if (ranges is [] || (size ?? 1) != cells.Length)
            throw lexer.Error(span, $"the index sets of output_array do not fit the {cells.Length} items of '{name}'");
        model.Outputs.Add(new(name, ranges,
            [.. cells.Select((cell, i) => Reveal(cell, ranges is null ? name : CellName(name, ranges, i), span))]));
    }

    /// <summary>Gives each printed value a variable of its own name, so that maps and JSON show constants and aliases too.</summary>
    private FlatVariable Reveal(FlatValue cell, string name, SourceSpan span)
    {
        FlatVariable variable = cell.Variable is { IsOutput: false } own ? own : Copy(cell, name, span);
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
