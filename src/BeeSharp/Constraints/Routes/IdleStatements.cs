using BeeSharp.Engines.LocalSearch;
using BeeSharp.Problems;
using BeeSharp.Support;

namespace BeeSharp.Kinds;

/// <summary>
/// Literals for values, and elements, whose results nothing reads once the routes have taken their constraints. They are computed only
/// when a solution is handed out.
/// </summary>
internal sealed class IdleStatements
{
    private readonly List<Statement> taken = [];

    /// <summary>Takes them out of the plan.</summary>
    public IdleStatements(NetworkPlan plan, HashSet<int> inputs)
    {
        PackedRows<int> uses = plan.Uses();
        bool IsUnread(int variable) =>
            variable != 0 && uses[variable].Count == 1 && plan.CostOf(variable) == 0 && !inputs.Contains(variable);
        foreach (var (index, statement) in plan.All<Statement>())
        {
            int result = statement switch
            {
                MemberStatement member when inputs.Contains(member.Variable) && plan.IsBoolean(member.Result) => member.Result.Variable,
                ElementStatement element when inputs.Contains(element.Index.Variable) && !element.Items.All(item => item.IsConstant) =>
                    element.Result.Variable,
                _ => 0,
            };
            if (!IsUnread(result)) continue;
            taken.Add(statement);
            (plan.Statements[index], plan.Roles[result]) = (null, VariableRole.Structured);
        }
    }

    /// <summary>False if a result does not lie in its domain.</summary>
    public bool Complete(long[] values, Domain[] domains)
    {
        foreach (Statement statement in taken)
        {
            if (statement is MemberStatement(var result, var variable, var value))
            {
                Atom holding = result ^ values[variable] != value;
                values[holding.Variable] = holding.IsUpper ? domains[holding.Variable].Min : domains[holding.Variable].Max;
            }
            else if (statement is ElementStatement(var chosen, var index, var keys, var items))
            {
                if (chosen.VariableAt(items[Array.BinarySearch(keys, index.ValueIn(values))].ValueIn(values)) is not { } own
                    || !domains[chosen.Variable].Contains(own)) return false;
                values[chosen.Variable] = own;
            }
        }
        return true;
    }
}
