namespace BeeSharp.Search;

/// <summary>Holds one copy of an engine, which one strategy at a time may use.</summary>
internal class EngineSlot
{
    public bool IsBusy { get; set; }

    /// <summary>Set if the engine has turned out too large. Its strategies get no more turns.</summary>
    public LimitException? Failure { get; set; }
}
