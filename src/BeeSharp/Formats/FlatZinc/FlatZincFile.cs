using System.Globalization;
using BeeSharp.Compiler;
using BeeSharp.Modeling;

namespace BeeSharp.Formats.FlatZinc;

/// <summary>A FlatZinc file as a model. Its output variables are <see cref="Model.Variables"/>, and all others are hidden.</summary>
internal sealed class FlatZincFile : ModelFile
{
    private readonly FlatSource source;
    private readonly List<FlatOutput> outputs;
    private readonly Dictionary<int, FloatVariable> floats;
    private readonly FloatVariable? floatObjective;
    private readonly ILookup<SourceSpan, FlatCall> premises;

    private FlatZincFile(FlatSource source, Model model, FlatModel flat) : base(source.Name, model)
    {
        (this.source, outputs, floatObjective) = (source, flat.Outputs, flat.Objective?.Value.Data as FloatVariable);
        floats = flat.Variables.OfType<FloatVariable>().ToDictionary(variable => ((IVariable)variable.Declared).Declaration.Index);

        // Only explanations need these, but finding them later would keep all of the flat model alive.
        premises = (floats.Count + flat.Sets.Count > 0 ? flat.Constraints : [])
            .SelectMany(call => call.Variables, (call, variable) => (call.Span, Variable: variable))
            .Concat(floats.Values.Concat<FlatVariable>(flat.Sets).Select(variable => (variable.Span, Variable: variable)))
            .SelectMany(use => use.Variable.Premises, (use, premise) => (use.Span, premise))
            .ToLookup(pair => pair.Span, pair => pair.premise);
    }

    /// <summary>What to assume for a map or a job that does not record its invented bounds.</summary>
    public IReadOnlyList<InventedBound> FirstReleaseBounds { get; private init; } = [];

    /// <exception cref="InputException">The file has mistakes, or is past a limit.</exception>
    /// <exception cref="OperationCanceledException">The token is cancelled.</exception>
    public static FlatZincFile Read(TextReader reader, string name, CancellationToken cancellation = default)
    {
        var source = new FlatSource(name);
        FlatModel flat = FlatParser.Parse(reader, source, cancellation);
        SetLayouts.Assign(flat, source);
        FloatScales.Assign(flat, source);
        MarkDefinitionOfObjective(flat);
        Model written = Build(flat, source, cancellation);
        foreach (var (variable, value) in flat.WarmStarts) Hint(written, variable, value);
        foreach (var (items, item, value) in flat.SearchPlan)
            written.SearchPlan.Add(new([.. items.SelectMany(each => each.Parts).Select(part => (IVariable)part.Declared)], item, value));

        Model model = Bounded(written, source, cancellation);
        return new(source, model, flat)
        {
            Warnings = model.Invented.Count > 0 ? [WarnOfInvention(model, source)] : [],
            FirstReleaseBounds = UnrecordedBounds.Of(flat),
        };
    }

    public override string Quote(SourceSpan span) =>
        source.Slice(span.Start, span.Length) ?? Model.Constraints.FirstOrDefault(constraint => constraint.Origin == span)?.Label ?? "";

    public override IEnumerable<SourceSpan> PremisesOf(SourceSpan constraint) => premises[constraint].Select(call => call.Span);

    public override string Show(IVariable variable, long value) => floats.TryGetValue(variable.Declaration.Index, out FloatVariable? real)
        ? new Fraction(value, real.Scale).ToString()
        : base.Show(variable, value);

    protected override long ObjectiveScale => (long)(floatObjective?.Scale ?? 1);

    public override string ShowObjective(long value) =>
        floatObjective is null ? base.ShowObjective(value) : new Fraction(value, floatObjective.Scale).ToString();

    public override IReadOnlyList<(IVariable Variable, long Value)> ReadSolution(string text, string name) =>
        [.. new FlatSolutionReader(outputs, name).ReadLast(text).Select(pair => (InModel(pair.Item1), pair.Item2))];

    public override void WriteSolution(TextWriter output, Func<IVariable, long> valueOf)
    {
        Func<FlatVariable, long> valueOfPart = part => valueOf(InModel((IVariable)part.Declared));
        foreach (var (name, ranges, cells) in outputs)
        {
            output.Write($"{name} = ");
            if (ranges is not null) output.Write($"array{ranges.Length}d({string.Concat(ranges.Select(Show))}[");
            for (int i = 0; i < cells.Length; i++)
            {
                if (i > 0) output.Write(", ");
                cells[i].Write(output, valueOfPart);
            }
            output.Write(ranges is null ? ";\n" : "]);\n");
        }

        static string Show((long First, long Last) range) => string.Create(CultureInfo.InvariantCulture, $"{range.First}..{range.Last}, ");
    }

    private IVariable InModel(IVariable written) => Model.AllVariables[written.Declaration.Index];

    private static Model Build(FlatModel flat, FlatSource source, CancellationToken cancellation)
    {
        var model = new Model();
        foreach (FlatVariable variable in flat.Variables)
        {
            bool hidden = !variable.IsOutput;
            variable.Declared = variable switch
            {
                { IsBool: true } => model.DeclareBool(variable.Name, hidden, variable.Span),
                { Values.IsBounded: true } => model.DeclareInt(variable.Name, variable.Values.Domain, hidden, variable.Span),
                _ => model.DeclareOpenInt(variable.Name, variable.Values.Domain, hidden, variable.Span),
            };
        }
        foreach (SetVariable list in flat.Sets.Where(set => set.Capacity is not null)) model.Require(list.IsTidy, list.Span);
        foreach (FlatCall call in flat.Constraints)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                model.Require(call.ToCondition(), call.Span);
            }
            catch (LimitException limit)
            {
                throw source.Error(call.Span, limit.Message);
            }
        }
        if (flat.Objective is var (value, maximize, span))
            model.Optimize(new(value.Fits(FlatType.Bool) ? value.Bool.ToInt() : value.Int, maximize, span));
        return model;
    }

    /// <summary>A model that constrains its objective with <c>=</c> gets no annotation for it from MiniZinc.</summary>
    private static void MarkDefinitionOfObjective(FlatModel flat)
    {
        if (flat.Objective?.Value.Variable is not { IsDefined: false } objective) return;
        FlatCall? equation = flat.Constraints.Find(call =>
            call is { Predicate.Name: "int_lin_eq", IsRequired: true, Defined: null }
                && FlatBuiltins.PositionOfUnitTerm(call, objective) >= 0);
        if (equation is not null) (equation.Defined, objective.IsDefined) = (objective, true);
    }

    private static Model Bounded(Model written, FlatSource source, CancellationToken cancellation)
    {
        try
        {
            return BoundedModel.Around(written, cancellation);
        }
        catch (LimitException limit)
        {
            throw source.Error(limit.Origin, limit.Message);
        }
    }

    private static Diagnostic WarnOfInvention(Model model, FlatSource source)
    {
        IVariable first = model.AllVariables[model.Invented[0].Variable];
        int count = model.Invented.DistinctBy(bound => bound.Variable).Count();
        string others = count > 1 ? $" and {count - 1} more" : "";
        string range = first.Domain.IsEmpty ? "" : $" ('{first.Name}' in {first.Domain.Min}..{first.Domain.Max})";
        return source.Diagnose(first.Declaration.Origin, isError: false,
            $"no bounds follow from the constraints for '{first.Name}'{others}, so some are invented{range}; "
            + "a proof that would rest on them is not claimed until you declare a domain");
    }

    private static void Hint(Model model, FlatVariable hinted, FlatValue start)
    {
        long[]? values = hinted is SetVariable set ? start.Data is FlatSet members ? set.Spell(members.Domain) : null : [start.Number];
        foreach (var (part, value) in hinted.Parts.Zip(values ?? []))
        {
            if (!((IVariable)part.Declared).Domain.Contains(value)) continue;
            if (part.Declared is IntVar number) model.Hint(number, value);
            else model.Hint((BoolVar)part.Declared, value == 1);
        }
    }
}
