using BeeSharp.Formats;

namespace BeeSharp.Cli;

/// <summary>A DRAT proof and its CNF. They are made in a hidden folder, and take their places only once the proof is whole.</summary>
internal static class ProofFiles
{
    public const string CnfSuffix = ".cnf";

    /// <summary>Solves, and writes both files if there is no solution.</summary>
    public static SolveResult Solve(Model model, SolveOptions options, string path, CancellationToken cancellation)
    {
        using OutputFile proof = new(path, cancellation), cnf = new(path + CnfSuffix, cancellation);
        DirectoryInfo folder = Directory.CreateDirectory(proof.ScratchPath());
        string working = Path.Combine(folder.FullName, "proof");

        // A search that is left behind cannot clean up, and without the folder it cannot make new files either.
        using CancellationTokenRegistration onCancel = cancellation.Register(() => OutputFile.Remove(folder.FullName));
        try
        {
            SolveResult result = model.Solve(options with { ProofPath = working }, cancellation);
            if (result.Status != SolveStatus.Unsatisfiable) return result;
            cnf.CommitFrom(working + CnfSuffix);
            proof.CommitFrom(working);
            return result;
        }
        catch (Exception error) when (error is IOException or BeeException && cancellation.IsCancellationRequested)
        {
            throw new OperationCanceledException(cancellation);
        }
        finally
        {
            OutputFile.Remove(folder.FullName);
        }
    }
}
