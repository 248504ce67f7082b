namespace BeeSharp.Modeling;

/// <summary>A part of a modeller's advice on searching: fix these items, in this order and to these values.</summary>
internal sealed record SearchStep<T>(T[] Items, ItemChoice Item, ValueChoice Value)
{
    public SearchStep<TOther> Over<TOther>(Func<T, TOther> translate) => new([.. Items.Select(translate)], Item, Value);
}

internal enum ItemChoice { InOrder, FewestValues, MostValues, LeastMinimum, GreatestMaximum, MostActive }

internal enum ValueChoice { Least, Greatest, Middle, Random, LowerHalf, UpperHalf, NotLeast, NotGreatest }
