using System.Globalization;

namespace BeeSharp.Engines.Sat;

/// <summary>A SAT solver's answer, and the literals that it makes true.</summary>
internal sealed record SolverOutput(SatStatus Status, int[] Literals)
{
    /// <summary>Reads the competition's <c>s</c>, <c>v</c> and <c>c</c> lines, MiniSat's result file, or a bare list of literals.</summary>
    /// <exception cref="SolverOutputException">The text is garbled, cut short or contradictory.</exception>
    public static SolverOutput Parse(TextReader text) => new Parser(text).Parse();

    // Reads by the character, as a line can be of any length, and stops at the first fault.
    private sealed class Parser(TextReader text)
    {
        private const int LongestWord = 32;

        private readonly List<int> literals = [];
        private readonly HashSet<int> seen = [];
        private readonly char[] word = new char[LongestWord];
        private int next = text.Read(), line = 1, column = 1, wordColumn = 1;
        private SatStatus? status;
        private bool needsZero, hasZero;

        private bool AtLineEnd => next is -1 or '\n' or '\r';

        private bool AtBlank => !AtLineEnd && (next == '\uFEFF' || char.IsWhiteSpace((char)next));

        public SolverOutput Parse()
        {
            for (ReadLine(); next != -1; ReadLine())
            {
                bool isReturn = next == '\r';
                next = text.Read();
                if (isReturn && next == '\n') next = text.Read();
                (line, column) = (line + 1, 1);
            }

            if (status is null && !hasZero && literals.Count == 0)
                throw Error("there is no answer: expected SAT, UNSAT, an 's' line or literals");
            status ??= SatStatus.Satisfiable;
            if (status == SatStatus.Satisfiable && needsZero && !hasZero)
                throw Error(literals.Count == 0
                    ? "the answer is satisfiable, but no values follow"
                    : "the values are cut short: they do not end in 0");
            return new(status.Value, [.. literals]);
        }

        private void ReadLine()
        {
            while (AtBlank) Advance();
            if (next == 'c')
            {
                while (!AtLineEnd) Advance();
            }

            ReadOnlySpan<char> first = ReadWord();
            if (first is "s" or "v") needsZero = true;
            if (first is "s") SetStatus(StatusOf(ReadWord()) ?? throw Error("expected SATISFIABLE, UNSATISFIABLE or UNKNOWN after 's'"));
            else if (StatusOf(first) is { } stated) SetStatus(stated);
            else if (first is not ("v" or "")) AddLiteral(first);
            for (ReadOnlySpan<char> rest = ReadWord(); !rest.IsEmpty; rest = ReadWord()) AddLiteral(rest);
        }

        private static SatStatus? StatusOf(ReadOnlySpan<char> name) => name switch
        {
            "SAT" or "SATISFIABLE" => SatStatus.Satisfiable,
            "UNSAT" or "UNSATISFIABLE" => SatStatus.Unsatisfiable,
            "INDET" or "INDETERMINATE" or "UNKNOWN" => SatStatus.Unknown,
            _ => null,
        };

        private void SetStatus(SatStatus stated)
        {
            if (stated != (status ?? stated)) throw Error("this answer contradicts an earlier one");
            if (stated != SatStatus.Satisfiable && literals.Count > 0) throw Error("this answer contradicts the values before it");
            status = stated;
        }

        private void AddLiteral(ReadOnlySpan<char> digits)
        {
            if (!int.TryParse(digits, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out int literal)
                || literal == int.MinValue)
                throw Error($"expected a literal, found '{digits}'");
            if (hasZero) throw Error("the values go on after their closing 0");
            hasZero = literal == 0;
            if (hasZero) return;
            if (status is not (null or SatStatus.Satisfiable)) throw Error("values follow an answer that is not satisfiable");
            if (seen.Contains(-literal)) throw Error($"variable {Math.Abs(literal)} is both true and false");
            if (seen.Add(literal)) literals.Add(literal);
        }

        /// <summary>The next word of this line, safe to print; empty at the line's end.</summary>
        private ReadOnlySpan<char> ReadWord()
        {
            while (AtBlank) Advance();
            wordColumn = column;
            int length = 0;
            for (; !AtLineEnd && !AtBlank; Advance())
            {
                if (length == LongestWord) throw Error($"expected a literal, found '{word.AsSpan()}...'");
                word[length++] = (char)next switch
                {
                    '\u2212' or '\u2013' => '-',
                    var letter => char.IsControl(letter) || char.IsSurrogate(letter) ? '?' : letter,
                };
            }
            return word.AsSpan(0, length);
        }

        private void Advance() => (next, column) = (text.Read(), int.CreateSaturating(column + 1L));

        private SolverOutputException Error(string message) => new(message, line, wordColumn);
    }
}

/// <summary>A fault in a solver's output. Lines and columns count from 1.</summary>
internal sealed class SolverOutputException(string message, int line, int column) : BeeException(message)
{
    public int Line { get; } = line;

    public int Column { get; } = column;
}
