namespace BeeSharp.Tests;

internal static class Processes
{
    /// <summary>Waits for something that another process will do, and fails if it never does.</summary>
    public static async Task Until(Func<bool> condition)
    {
        for (int tries = 0; !condition(); tries++)
        {
            Assert.True(tries < 6000, "It never happened.");
            await Task.Delay(10, TestContext.Current.CancellationToken);
        }
    }

    public static bool IsRunning(string id)
    {
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ", StringComparison.Ordinal);
        }
        catch (IOException)
        {
            return false;
        }
    }
}
