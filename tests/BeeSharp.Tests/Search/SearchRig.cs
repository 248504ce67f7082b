using BeeSharp.Search;

namespace BeeSharp.Tests;

/// <summary>One search on a model, for tests that deal the turns themselves.</summary>
internal sealed class SearchRig : IDisposable
{
    public SearchRig(Model model, SolveOptions options, bool mayCommit = false, CancellationToken cancellation = default)
    {
        Pool = new(model, options);
        Incumbent = new(model.Objectives, options) { Audit = VerdictAudit.Of(model, options, model.Objectives, []) };
        Exchange = new(new(model, options) { Objectives = model.Objectives, MayCommit = mayCommit }, Incumbent, Pool.Checker, cancellation);
    }

    public SessionPool Pool { get; }

    public Incumbent Incumbent { get; }

    public Exchange Exchange { get; }

    public Strategy[] Strategies => field ??= [.. Portfolio.For(Exchange, Pool)];

    public Strategy this[string name] => Strategies.First(strategy => strategy.Name == name);

    public void Dispose()
    {
        Exchange.Dispose();
        Pool.Dispose();
    }
}
