using BeeSharp.Engines.Sat;

namespace BeeSharp.Compiler;

/// <summary>At most one literal holds: pairwise, or by Chen's product encoding in about 2n clauses.</summary>
internal static class AtMostOneClauses
{
    public static void Encode(ClauseSink cnf, ReadOnlySpan<Literal> literals)
    {
        int pairwiseLimit = cnf.Options.AtMostOne switch
        {
            AtMostOneEncoding.Pairwise => int.MaxValue,
            AtMostOneEncoding.Product => 4,
            _ => 12,
        };
        if (literals.Length <= pairwiseLimit) EncodePairs(cnf, literals);
        else EncodeProduct(cnf, literals);
    }

    private static void EncodePairs(ClauseSink cnf, ReadOnlySpan<Literal> literals)
    {
        cnf.Store.Budget.ExpectClauses(literals.Length * (literals.Length - 1.0) / 2);
        for (int i = 0; i < literals.Length; i++)
            for (int j = i + 1; j < literals.Length; j++) cnf.Add(!literals[i], !literals[j]);
    }

    // The literals fill a grid, and a true one claims its row and its column.
    private static void EncodeProduct(ClauseSink cnf, ReadOnlySpan<Literal> literals)
    {
        int width = (int)Math.Ceiling(Math.Sqrt(literals.Length));
        Literal[] rows = new Literal[(literals.Length + width - 1) / width], columns = new Literal[width];
        foreach (ref Literal row in rows.AsSpan()) row = cnf.NewLiteral();
        foreach (ref Literal column in columns.AsSpan()) column = cnf.NewLiteral();
        for (int i = 0; i < literals.Length; i++)
        {
            cnf.Add(!literals[i], rows[i / width]);
            cnf.Add(!literals[i], columns[i % width]);
        }
        Encode(cnf, rows);
        Encode(cnf, columns);
    }
}
