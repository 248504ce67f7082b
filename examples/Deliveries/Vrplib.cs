namespace BeeSharp.Examples;

/// <summary>
/// A file of VRPLIB or TSPLIB on a plane: with capacities, time windows, prizes or a mixed fleet. The first node is the depot.
/// </summary>
internal sealed class Vrplib
{
    private static readonly string[] Keywords =
    [
        "NAME", "COMMENT", "TYPE", "DIMENSION", "VEHICLES", "CAPACITY", "SERVICE_TIME", "EDGE_WEIGHT_TYPE", "EOF", "NODE_COORD_SECTION",
        "DEMAND_SECTION", "TIME_WINDOW_SECTION", "SERVICE_TIME_SECTION", "PRIZE_SECTION", "DEPOT_SECTION", "CAPACITY_SECTION",
        "VEHICLES_FIXED_COST_SECTION", "VEHICLES_UNIT_DISTANCE_COST_SECTION",
    ];

    private readonly string file;

    // By keyword: its own line, and those under it.
    private readonly Dictionary<string, List<Word[]>> entries = [];

    public Vrplib(string file, List<Word[]> lines)
    {
        this.file = file;
        List<Word[]> entry = [];
        foreach (Word[] line in lines)
        {
            Word first = line[0];
            if (!char.IsLetter(first.Text[0])) entry.Add(line);
            else if (!Keywords.Contains(first.Text)) throw first.Error($"{first.Text} is not supported");
            else if (!entries.TryAdd(first.Text, entry = [line]) && first.Text != "COMMENT") throw first.Error($"{first.Text} comes twice");
        }
    }

    public Fleet Read()
    {
        if (Value("EDGE_WEIGHT_TYPE") is { Text: not "EUC_2D" } type) throw type.Error("only EUC_2D is supported");
        if (entries.GetValueOrDefault("DEPOT_SECTION")?.Skip(1)
            .FirstOrDefault(line => line[0].Text is not ("1" or "-1")) is [var depot, ..])
            throw depot.Error("only node 1 can be a depot");
        int count = Value("DIMENSION")?.Number(1) ?? throw new ExampleException("DIMENSION is missing", file);
        bool isMixed = entries.ContainsKey("VEHICLES_UNIT_DISTANCE_COST_SECTION");
        int parts = isMixed ? 100 : entries.ContainsKey("TIME_WINDOW_SECTION") ? 10 : 1, costParts = isMixed ? 100 * parts : parts;

        Word[][] points = Rows("NODE_COORD_SECTION", count, 3)!;
        Word[][]? demands = Rows("DEMAND_SECTION", count), windows = Rows("TIME_WINDOW_SECTION", count, 3), prizes =
            Rows("PRIZE_SECTION", count);
        Word[][]? services = Rows("SERVICE_TIME_SECTION", count);
        Place PlaceAt(Word[] point, int i) =>
            new(point[0].Text, point[1].Coordinate(), point[2].Coordinate(), i == 0 ? 0 : demands?[i][1].Number() ?? 0)
            {
                Opens = (long)parts * windows?[i][1].Number() ?? 0,
                Closes = (long)parts * windows?[i][2].Number(windows[i][1].Number()),
                Service = i == 0 ? 0 : (long)parts * (services?[i][1] ?? Value("SERVICE_TIME"))?.Number() ?? 0,
                Prize = (long)costParts * prizes?[i][1].Number(),
            };
        Place[] places = [.. points.Select(PlaceAt)];

        // An unlimited fleet gets a fifth more vans than the load needs, and two.
        int? capacity = Value("CAPACITY")?.Number(1);
        int vans = Value("VEHICLES")?.Number(1, FleetFile.MostVans)
            ?? (capacity is { } room ? (int)Math.Min(1.2 * places.Sum(place => place.Demand) / room + 3, FleetFile.MostVans) : 1);
        Word[][]? rooms = Rows("CAPACITY_SECTION", vans), fees = Rows("VEHICLES_FIXED_COST_SECTION", vans);
        Word[][]? rates = Rows("VEHICLES_UNIT_DISTANCE_COST_SECTION", vans);
        RouteVehicle Van(int i) => new()
        {
            Capacity = rooms?[i][1].Number() ?? capacity,
            ShiftStart = places[0].Opens,
            FixedCost = (long)parts * fees?[i][1].Number() ?? 0,
            CostPerDistance = rates?[i][1].Number() ?? 1,
        };
        return new([.. Enumerable.Range(0, vans).Select(Van)], places) { Parts = parts, CostParts = costParts };
    }

    private Word? Value(string keyword) => entries.GetValueOrDefault(keyword)?[0].AtLeast(2)[1];

    private Word[][]? Rows(string section, int count, int words = 2)
    {
        if (entries.GetValueOrDefault(section) is not [var heading, .. var rows]) return null;
        if (rows.Count != count) throw heading[0].Error($"expected {count} lines in {section}, but found {rows.Count}");
        foreach (var (index, row) in rows.Index()) row.AtLeast(words)[0].Number(index + 1, index + 1);
        return [.. rows];
    }
}
