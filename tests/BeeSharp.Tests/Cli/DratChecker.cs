using System.Globalization;
using System.Text;

namespace BeeSharp.Tests;

/// <summary>A plain forward checker for small DRAT proofs in text form.</summary>
internal static class DratChecker
{
    public static bool Refutes(string cnf, byte[] proof)
    {
        List<int[]> clauses = [.. Lines(cnf).Where(line => line[0] is not ('p' or 'c')).Select(Clause)];
        foreach (string line in Lines(Encoding.ASCII.GetString(proof)))
        {
            int[] clause = Clause(line.TrimStart('d'));
            if (line[0] == 'd')
            {
                // As in drat-trim, the deletion of a unit is ignored.
                int index = clause.Length > 1 ? clauses.FindIndex(other => other.Order().SequenceEqual(clause.Order())) : -1;
                if (index >= 0) clauses.RemoveAt(index);
            }
            else if (IsImplied(clauses, clause) || IsBlockedUpToPropagation(clauses, clause)) clauses.Add(clause);
            else return false;
        }
        return IsImplied(clauses, []);
    }

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    private static int[] Clause(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries).SkipLast(1)
            .Select(word => int.Parse(word, CultureInfo.InvariantCulture)).Distinct()];

    /// <summary>The RAT property, on the first literal.</summary>
    private static bool IsBlockedUpToPropagation(List<int[]> clauses, int[] clause) => clause is [var pivot, ..]
        && clauses.Where(other => other.Contains(-pivot)).All(other => IsImplied(clauses, [.. clause, .. other.Except([-pivot])]));

    /// <summary>Whether unit propagation from the clause's negation meets a conflict.</summary>
    private static bool IsImplied(List<int[]> clauses, int[] clause)
    {
        HashSet<int> holds = [.. clause.Select(literal => -literal)];
        if (clause.Any(holds.Contains)) return true;
        for (int known = -1; known < holds.Count;)
        {
            known = holds.Count;
            foreach (int[] other in clauses)
            {
                int[] open = Array.FindAll(other, literal => !holds.Contains(-literal));
                if (open is []) return true;
                if (open is [var unit]) holds.Add(unit);
            }
        }
        return false;
    }
}
