using BeeSharp.Compiler;
using BeeSharp.Kinds;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>
/// Reads the items of a file. It goes on after a faulty constraint, but not after a declaration, whose name would be missed.
/// </summary>
internal sealed class FlatParser
{
    private const int MostErrors = 20;

    private readonly FlatModel model = new();
    private readonly FlatLexer lexer;
    private readonly FlatValueReader values;
    private readonly FlatAnnotationReader annotations;
    private readonly FlatDeclarationReader declarations;
    private readonly List<Diagnostic> errors = [];
    private readonly List<FlatValue> arguments = [];
    private readonly List<SourceSpan> argumentSpans = [];

    private FlatParser(FlatLexer lexer)
    {
        this.lexer = lexer;
        values = new(lexer);
        annotations = new(lexer, values, model);
        declarations = new(lexer, values, annotations, model);
    }

    /// <exception cref="InputException">The file has mistakes.</exception>
    public static FlatModel Parse(TextReader reader, FlatSource source, CancellationToken cancellation)
    {
        var lexer = new FlatLexer(reader, source, cancellation);
        lexer.Advance();
        if (lexer.Kind == FlatToken.OpenBrace) (lexer = new FlatJson(lexer.ReadToEnd(), source, cancellation).ToLexer()).Advance();
        var parser = new FlatParser(lexer);
        try
        {
            parser.ReadItems();
        }
        catch (InputException fatal)
        {
            parser.errors.AddRange(fatal.Diagnostics);
        }
        return parser.errors.Count == 0 ? parser.model : throw new InputException(parser.errors);
    }

    private void ReadItems()
    {
        while (!lexer.Is("solve"))
        {
            if (lexer.Is("constraint")) ReadConstraintOrRecover();
            else if (declarations.IsAtDeclaration) declarations.Read();
            else if (lexer.Accept("predicate")) SkipItem();
            else if (lexer.Kind == FlatToken.End && errors.Count > 0) return;
            else throw NoItem();
        }
        ReadSolve();
        if (lexer.Kind != FlatToken.End) throw lexer.Unexpected("the end of the file after the solve item");
    }

    private InputException NoItem() =>
        lexer.Kind == FlatToken.End ? lexer.Error(lexer.Span, "the file ends without a solve item, such as 'solve satisfy;'")
        : lexer.Is("include") || lexer.Is("enum") || lexer.Is("function") || lexer.Is("output")
            ? lexer.Error(lexer.Span, "this is MiniZinc and not FlatZinc; run 'minizinc --solver bee', with '-c' to flatten it only")
        : lexer.Unexpected("a declaration, 'constraint' or 'solve'", "constraint", "solve", "var", "array", "predicate");

    private void SkipItem()
    {
        while (lexer.Kind != FlatToken.End && !lexer.Is("constraint") && !lexer.Is("solve") && !lexer.Accept(FlatToken.Semicolon))
            lexer.Advance();
    }

    private void ReadConstraintOrRecover()
    {
        try
        {
            ReadConstraint();
        }
        catch (InputException error) when (errors.Count + 1 < MostErrors && lexer.CanGoOn)
        {
            errors.AddRange(error.Diagnostics);
            SkipItem();
        }
    }

    private void ReadConstraint()
    {
        SourceSpan start = lexer.Span;
        lexer.Advance();
        SourceSpan name = lexer.Span;
        if (lexer.Kind != FlatToken.Name) throw lexer.Unexpected("the name of a constraint");
        FlatPredicate.Overload[] overloads = FlatPredicate.Find(lexer.Text) ?? throw lexer.Error(name, Unknown(lexer.Text.ToString()));
        lexer.Advance();
        ReadArguments();

        FlatPredicate.Overload overload = Resolve(overloads, name);
        var call = new FlatCall(overload.Predicate, overload.Form, [.. arguments]);
        if (overload.Predicate.Check?.Invoke(call) is { } mistake) throw lexer.Error(lexer.Since(name), $"in '{overload.Name}', {mistake}");
        call.Defined = annotations.Read().Defined;
        call.Defined?.IsDefined = true;
        lexer.Expect(FlatToken.Semicolon);
        call.Span = lexer.Since(start);
        model.Constraints.Add(call);
    }

    private void ReadArguments()
    {
        arguments.Clear();
        argumentSpans.Clear();
        lexer.Expect(FlatToken.OpenParen);
        while (lexer.HasNextItem(FlatToken.CloseParen, isFirst: arguments.Count == 0))
        {
            SourceSpan start = lexer.Span;
            arguments.Add(values.Read());
            argumentSpans.Add(lexer.Since(start));
        }
    }

    private FlatPredicate.Overload Resolve(FlatPredicate.Overload[] overloads, SourceSpan name)
    {
        foreach (FlatPredicate.Overload overload in overloads)
        {
            if (overload.Parameters.Length != arguments.Count) continue;
            for (int i = 0; i < arguments.Count; i++)
            {
                if (arguments[i].Fits(overload.Parameters[i])) continue;
                string wanted = FlatValue.Describe(overload.Parameters[i]), found = FlatValue.Describe(arguments[i].Type);
                throw lexer.Error(argumentSpans[i], $"argument {i + 1} of '{overload.Name}' must be {wanted}, but is {found}");
            }
            return overload;
        }
        string counts = string.Join(" or ", overloads.Select(overload => overload.Parameters.Length).Order());
        throw lexer.Error(name, $"'{overloads[0].Name}' takes {counts} argument{(counts == "1" ? "" : "s")}, but has {arguments.Count}");
    }

    private static string Unknown(string name)
    {
        if (name.Contains("float", StringComparison.Ordinal)) return $"'{name}' is not supported; {FloatScales.Advice}";
        string suggestion = FlatLexer.Suggestion(name, FlatPredicate.Names);
        return $"unknown constraint '{name}'"
            + (suggestion != "" ? suggestion : "; flatten the model for this solver, with 'minizinc -c --solver bee'");
    }

    private void ReadSolve()
    {
        lexer.Advance();
        annotations.Read();
        if (!lexer.Accept("satisfy"))
        {
            bool maximize = lexer.Accept("maximize");
            if (!maximize && !lexer.Accept("minimize"))
                throw lexer.Unexpected("'satisfy', 'minimize' or 'maximize'", "satisfy", "minimize", "maximize");
            SourceSpan start = lexer.Span;
            FlatValue objective = values.Read();
            if (!objective.Fits(FlatType.Int | FlatType.Bool | FlatType.Real))
                throw lexer.Error(lexer.Since(start), $"the objective must be a number, but is {FlatValue.Describe(objective.Type)}");
            if (objective.Type == FlatType.Float) objective = FlatValue.Of(declarations.Copy(objective, "objective", start));
            model.Objective = (objective, maximize, lexer.Since(start));
        }
        lexer.Expect(FlatToken.Semicolon);
    }
}
