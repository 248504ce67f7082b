using BeeSharp.Examples;
using static BeeSharp.Constraints;

namespace BeeSharp.Bench;

/// <summary>Jobs with precedences, on resources that are renewed, used up, or taken from a stock and given back to it.</summary>
internal sealed record Project(Project.Job[] Jobs, int[] Capacities, int[] Supplies, int[] Stocks) : IPlanningInstance
{
    public static Project ReadPsplib(string file)
    {
        List<Word[]> lines = Word.ReadLines(file);
        int[][] Table(string heading) =>
        [
            .. lines.SkipWhile(line => !string.Concat(line.Select(word => word.Text)).StartsWith(heading, StringComparison.Ordinal))
                .SkipWhile(line => !IsNumber(line[0])).TakeWhile(line => IsNumber(line[0])).Select(Numbers),
        ];
        int renewed = lines.First(line => line is [_, { Text: "renewable" }, ..])[3].Number();
        int[] limits = Table("RESOURCEAVAILABILITIES")[0];
        var modes = new Queue<int[]>(Table("REQUESTS"));
        Mode NextMode() => modes.Dequeue()[^(limits.Length + 1)..] is var row ? new(row[0], row[1..]) : throw new FormatException();
        Job JobOf(int[] row) => new([.. new int[row[1]].Select(_ => NextMode())], [.. row[3..].Select(next => next - 1)], []);
        return new(Array.ConvertAll(Table("PRECEDENCE"), JobOf), limits[..renewed], limits[renewed..], []);
    }

    public static Project ReadWithStocks(string file)
    {
        int[][] rows = [.. Word.ReadLines(file).Select(Numbers)];
        int resources = rows[0][1], stocks = rows[0][2], successors = 2 + resources + 2 * stocks;
        Job JobOf(int[] row, int job) => new([new(row[0], row[1..(1 + resources)])], [.. row[successors..].Select(next => next - 1)],
            [.. row[(1 + resources)..(successors - 1)].Chunk(2)
                .Select(pair => job == 0 || job == rows.Length - 3 ? default : (pair[0], pair[1]))]);
        return new([.. rows[2..].Select(JobOf)], rows[1][..resources], [], rows[1][resources..]);
    }

    public Func<Solution, long> State(Model model)
    {
        long horizon = Jobs.Sum(job => (long)job.Modes.Max(mode => mode.Time));
        TaskInterval[] tasks = Array.ConvertAll(Jobs, job => job.Modes is [var only]
            ? model.NewInterval("job", 0, horizon, only.Time)
            : model.NewAlternatives("job", 0, horizon, job.Modes.Select(mode => mode.Time)));
        (Mode Mode, TaskInterval Task)[] ways =
            [.. Jobs.SelectMany((job, i) => job.Modes.Zip(job.Modes is [_] ? [tasks[i]] : tasks[i].Alternatives))];
        foreach (var (job, task) in Jobs.Zip(tasks))
            foreach (int next in job.Successors) model.Add(task.End <= tasks[next].Start);
        foreach (var (k, capacity) in Capacities.Index())
            model.Add(Cumulative(ways.Select(way => way.Task), ways.Select(way => way.Mode.Needs[k]), capacity));
        foreach (var (k, supply) in Supplies.Index())
            model.Add(Sum(ways.Select(way => way.Mode.Needs[Capacities.Length + k] * way.Task.IsPresent)) <= supply);
        foreach (var (k, stock) in Stocks.Index())
        {
            model.Add(Reservoir(tasks, Jobs.Select(job => job.Flows[k].Taken), Jobs.Select(job => job.Flows[k].Given),
                min: 0, max: stock + Jobs.Sum(job => job.Flows[k].Given), initial: stock));
        }
        model.Minimize(Max(tasks.Select(task => task.End)));
        return solution => CostOf([.. ways.Where(way => solution[way.Task.IsPresent]).Select(way => (way.Mode, solution[way.Task.Start]))]);
    }

    private static bool IsNumber(Word word) => char.IsAsciiDigit(word.Text[0]);

    private static int[] Numbers(Word[] line) => Array.ConvertAll(line, word => word.Number());

    private long CostOf((Mode Mode, long Start)[] plan)
    {
        long End(int job) => plan[job].Start + plan[job].Mode.Time;
        int[] all = [.. Enumerable.Range(0, Jobs.Length)];
        ExampleException.Check(plan.Length == all.Length && all.All(i => Jobs[i].Modes.Contains(plan[i].Mode) && plan[i].Start >= 0
            && Jobs[i].Successors.All(next => End(i) <= plan[next].Start)), "each job has a mode, and precedes its successors");
        bool Fits(long time) =>
            Capacities.Index().All(limit =>
                all.Where(i => plan[i].Start <= time && time < End(i)).Sum(i => plan[i].Mode.Needs[limit.Index]) <= limit.Item)
            && Stocks.Index().All(stock => stock.Item + all.Where(i => End(i) <= time).Sum(i => Jobs[i].Flows[stock.Index].Given)
                >= all.Where(i => plan[i].Start <= time).Sum(i => Jobs[i].Flows[stock.Index].Taken));
        ExampleException.Check(plan.All(job => Fits(job.Start))
            && Supplies.Index().All(limit => plan.Sum(job => job.Mode.Needs[Capacities.Length + limit.Index]) <= limit.Item),
            "the resources suffice");
        return all.Max(End);
    }

    public sealed record Mode(int Time, int[] Needs);

    public sealed record Job(Mode[] Modes, int[] Successors, (int Taken, int Given)[] Flows);
}
