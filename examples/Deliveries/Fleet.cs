namespace BeeSharp.Examples;

/// <summary>The depot, or a customer who takes a delivery that arrives from one time to another.</summary>
internal sealed record Place(string Name, int X, int Y, int Demand = 0, int Opens = 0, int? Closes = null);

/// <summary>Vans that are alike, and where they must go. The first place is the depot.</summary>
/// <param name="Vans">How many there are.</param>
/// <param name="Capacity">What each can carry.</param>
/// <param name="Service">How long each stays at a place, for loading or unloading.</param>
/// <param name="Places">On a plane, where a unit of distance takes a unit of time.</param>
internal sealed record Fleet(int Vans, int Capacity, int Service, Place[] Places)
{
    private const int Far = 1_000_000;

    public long Distance(int from, int to) => (long)Math.Round(double.Hypot(Places[from].X - Places[to].X, Places[from].Y - Places[to].Y));

    public static Fleet Read(string file)
    {
        var sheet = new Sheet(file, "vans COUNT CAPACITY [SERVICE]", "depot X Y", "customer NAME X Y DEMAND [OPENS CLOSES]");
        Word[] vans = sheet.One("vans"), depot = sheet.One("depot");
        return new(vans[0].Number(1, 1000), vans[1].Number(), vans.Length > 2 ? vans[2].Number() : 0,
            [new("depot", depot[0].Number(-Far, Far), depot[1].Number(-Far, Far)), .. sheet.Named("customer").Select(ReadCustomer)]);
    }

    private static Place ReadCustomer(Word[] line)
    {
        var place = new Place(line[0].Text, line[1].Number(-Far, Far), line[2].Number(-Far, Far), line[3].Number());
        return line.Length == 4 ? place : place with { Opens = line[4].Number(), Closes = line[5].Number(min: line[4].Number()) };
    }
}
