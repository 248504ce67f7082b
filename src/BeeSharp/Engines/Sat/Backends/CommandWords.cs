using System.Text;

namespace BeeSharp.Engines.Sat;

internal static class CommandWords
{
    /// <summary>Splits a command at blanks outside single or double quotes. No other character is special.</summary>
    public static List<string> Split(string command)
    {
        List<string> words = [];
        StringBuilder? word = null;
        char? quote = null;
        foreach (char letter in command + " ")
        {
            if (quote is null && char.IsWhiteSpace(letter))
            {
                if (word is not null) words.Add(word.ToString());
                word = null;
                continue;
            }
            word ??= new();
            if (letter == quote) quote = null;
            else if (quote is null && letter is '"' or '\'') quote = letter;
            else word.Append(letter);
        }
        return quote is null ? words : throw new SolverException($"the solver's command lacks a closing {quote}: {command}");
    }
}
