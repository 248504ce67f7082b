using BeeSharp.Storage;

namespace BeeSharp.Compiling;

/// <summary>How large a group may be, and how hard one question about it.</summary>
internal sealed record GroupLimits(int Nodes, int Cells, int Values, int Conflicts);

/// <summary>Some of the model's conditions, and what the store has made of their variables so far.</summary>
internal sealed record ConstraintGroup(List<BoolExpr> Conditions, List<(IVariable Variable, IntView View)> Variables, List<IntCell> Cells)
{
    /// <summary>
    /// Null if the group is past the limits. Fills <paramref name="shape"/> with numbers that are equal only for groups that are alike.
    /// </summary>
    public static ConstraintGroup? Read(Compilation compilation, Constraint[] members, GroupLimits limits, List<long> shape,
        Dictionary<object, int> dataIds)
    {
        var group = new ConstraintGroup([.. members.Select(compilation.Definitions.Rest)], [], []);
        var (nodes, positions) = (new List<Expr>(), new Dictionary<Expr, int>(ReferenceEqualityComparer.Instance));
        void Mention(Expr given)
        {
            Expr expr = compilation.Definitions.Resolve(given);
            if (positions.TryAdd(expr, nodes.Count)) nodes.Add(expr);
            shape.Add(positions[expr]);
        }

        shape.AddRange(limits.Conflicts, members.Length);
        foreach (BoolExpr condition in group.Conditions) Mention(condition);
        for (int i = 0; i < nodes.Count; i++)
        {
            Expr expr = nodes[i];
            if (i + expr.Operands.Length > limits.Nodes) return null;
            shape.AddRange([(long)expr.Op, expr is BoolExpr ? 1 : 0, expr.Operands.Length, expr.Numbers.Length, .. expr.Numbers]);
            if (expr is IntExpr number) shape.AddRange(number.Bounds.Min, number.Bounds.Max);
            if (expr.Data is { } data and not long[]) shape.Add(dataIds.TryAdd(data, dataIds.Count) ? dataIds.Count - 1 : dataIds[data]);
            if (expr is IVariable variable) group.Add(variable, compilation.ViewOf(variable).Resolved, shape);
            if (group.Cells.Count > limits.Cells) return null;
            foreach (Expr operand in expr.Operands) Mention(operand);
        }

        if (group.Cells.Sum(cell => (double)cell.Size) > limits.Values) return null;
        foreach (IntCell cell in group.Cells)
        {
            shape.Add(cell.Domain.Ranges.Length);
            foreach (var (min, max) in cell.Domain.Ranges) shape.AddRange(min, max);
        }
        return group;
    }

    private void Add(IVariable variable, IntView view, List<long> shape)
    {
        if (view.IsFixed) view = view.Min;
        else if (!Cells.Contains(view.Cell)) Cells.Add(view.Cell);
        Variables.Add((variable, view));
        shape.AddRange(Cells.IndexOf(view.Cell), view.Scale, view.Offset);
    }
}
