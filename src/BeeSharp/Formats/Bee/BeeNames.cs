using System.Text;
using BeeSharp.Compiler;

namespace BeeSharp.Formats.Bee;

/// <summary>Gives each variable of a model, and each temporary, a name of its own that the language allows.</summary>
internal sealed class BeeNames
{
    private readonly HashSet<string> taken = [];
    private readonly Dictionary<string, int> lastNumber = [];
    private readonly string[] names;

    public BeeNames(Model model)
    {
        // Printed variables have the first claim to their names, and a changed name never takes one that is in use.
        names = new string[model.AllVariables.Count];
        List<IVariable> renamed = [];
        foreach (IVariable variable in model.AllVariables.OrderBy(each => each.Declaration.IsHidden))
        {
            if (BeeLexer.IsName(variable.Name) && taken.Add(variable.Name)) names[variable.Declaration.Index] = variable.Name;
            else renamed.Add(variable);
        }
        foreach (IVariable variable in renamed)
        {
            string stem = Allowed(variable.Name);
            names[variable.Declaration.Index] = taken.Add(stem) ? stem : Fresh(stem + "_");
        }
    }

    public string this[IVariable variable] => names[variable.Declaration.Index];

    public string Fresh(string stem)
    {
        while (true)
        {
            int number = lastNumber[stem] = lastNumber.GetValueOrDefault(stem) + 1;
            if (taken.Add(stem + number)) return stem + number;
        }
    }

    private static string Allowed(string name)
    {
        string word = string.Concat(name.TrimEnd(']').EnumerateRunes().Select(rune => Rune.IsLetterOrDigit(rune) ? rune.ToString() : "_"));
        return BeeLexer.IsName(word) ? word : "_" + word;
    }
}
