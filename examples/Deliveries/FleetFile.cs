namespace BeeSharp.Examples;

/// <summary>Reads a <see cref="Fleet"/> in the format that its first lines show.</summary>
internal static class FleetFile
{
    public const int MostVans = 5000;

    public static Fleet Read(string file) => Word.ReadLines(file, @"[^\s:]+") switch
    {
        var lines when lines.Exists(line => line[0].Text == "NODE_COORD_SECTION") => new Vrplib(file, lines).Read(),
        [_, [{ Text: "VEHICLE" }], _, var vans, _, _, _, ..] lines => Solomon(vans, lines[6..]),
        [[var count, _, _] vans, [{ Text: "0" }, ..], ..] lines when char.IsDigit(count.Text[0]) => Solomon(vans, lines[1..]),
        [[{ Text: "2" }, var vans, var customers, var depots], ..] lines => Cordeau(vans, customers, depots, lines[1..]),
        _ => FromSheet(file),
    };

    private static Fleet FromSheet(string file)
    {
        var sheet = new Sheet(file, "vans COUNT CAPACITY [SERVICE]", "depot X Y", "customer NAME X Y DEMAND [OPENS CLOSES]");
        Word[] vans = sheet.One("vans"), depot = sheet.One("depot");
        int service = vans.Length > 2 ? vans[2].Number() : 0;
        Place Customer(Word[] line)
        {
            var place = new Place(line[0].Text, line[1].Coordinate(), line[2].Coordinate(), line[3].Number(), Service: service);
            return line.Length == 4 ? place : place with { Opens = line[4].Number(), Closes = line[5].Number(min: line[4].Number()) };
        }
        return new([.. Enumerable.Repeat(new RouteVehicle { Capacity = vans[1].Number() }, vans[0].Number(1, MostVans))],
            [new("depot", depot[0].Coordinate(), depot[1].Coordinate(), Service: service), .. sheet.Named("customer").Select(Customer)]);
    }

    // Li and Lim's files have no headings, and two more columns for the pickup and the delivery.
    private static Fleet Solomon(Word[] vans, List<Word[]> rows)
    {
        bool hasPairs = rows[0].Length > 7;
        int parts = hasPairs ? 100 : 10;
        Place Row(Word[] row, int index)
        {
            row = row.AtLeast(hasPairs ? 9 : 7);
            int delivery = hasPairs && index > 0 ? row[8].Number(0, rows.Count - 1) : 0, opens = row[4].Number();
            if (delivery > 0 && delivery == index) throw row[8].Error("a place cannot deliver to itself");
            return new(row[0].Text, row[1].Coordinate(), row[2].Coordinate(), index == 0
                ? 0 : row[3].Number(min: hasPairs ? -1_000_000_000 : 0),
                (long)parts * opens, (long)parts * row[5].Number(opens), (long)parts * row[6].Number())
            { Delivery = delivery > 0 ? delivery : null };
        }
        Place[] places = [.. rows.Select(Row)];
        var van = new RouteVehicle { Capacity = vans.AtLeast(2)[1].Number(), ShiftStart = places[0].Opens };
        return new([.. Enumerable.Repeat(van, vans[0].Number(1, MostVans))], places) { Parts = parts };
    }

    // A line for each depot's vans, then the customers, then the depots.
    private static Fleet Cordeau(Word vans, Word customers, Word depots, List<Word[]> rows)
    {
        int homes = depots.Number(1, 1000), count = customers.Number(1, 1_000_000), each = vans.Number(1, MostVans / homes);
        if (rows.Count != 2 * homes + count) throw customers.Error($"expected {2 * homes + count} more lines, but found {rows.Count}");
        IEnumerable<RouteVehicle> VansOf(Word[] row, int depot) => row[0].Text != "0"
            ? throw row[0].Error("a limit on the length of a route is not supported")
            : Enumerable.Repeat(new RouteVehicle { Start = count + depot, Capacity = row.AtLeast(2)[1].Number() }, each);
        Place Row(Word[] row, int index) =>
            new(row.AtLeast(5)[0].Text, row[1].Coordinate(), row[2].Coordinate(), index < count ? row[4].Number() : 0);
        return new([.. rows[..homes].SelectMany(VansOf)], [.. rows[homes..].Select(Row)]) { Parts = 100 };
    }

    public static Word[] AtLeast(this Word[] line, int words) =>
        line.Length >= words ? line : throw line[0].Error($"expected {words} values on this line, but found {line.Length}");

    public static double Coordinate(this Word word) =>
        double.TryParse(word.Text, System.Globalization.CultureInfo.InvariantCulture, out double value) && !word.Text.Contains(',')
            && Math.Abs(value) <= 1e7
            ? value
            : throw word.Error($"expected a number from -10000000 to 10000000, but found '{word.Text}'");
}
