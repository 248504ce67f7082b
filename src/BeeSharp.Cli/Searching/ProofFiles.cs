namespace BeeSharp.Cli;

/// <summary>
/// A DRAT proof and its CNF. The solver writes them under hidden names, and they take their places only once the proof is whole.
/// </summary>
internal sealed class ProofFiles : IDisposable
{
    public const string CnfSuffix = ".cnf";

    private readonly OutputFile proof, cnf;
    private readonly CancellationTokenRegistration onCancel;

    public ProofFiles(string path, CancellationToken cancellation)
    {
        proof = new(path, cancellation);
        try
        {
            cnf = new(path + CnfSuffix, cancellation);
        }
        catch
        {
            proof.Dispose();
            throw;
        }
        WorkingPath = proof.ScratchPath();
        onCancel = cancellation.Register(RemoveWorkingFiles);
    }

    public string WorkingPath { get; }

    public void Keep()
    {
        cnf.CommitFrom(WorkingPath + CnfSuffix);
        proof.CommitFrom(WorkingPath);
    }

    public void Dispose()
    {
        onCancel.Dispose();
        proof.Dispose();
        cnf.Dispose();
        RemoveWorkingFiles();
    }

    private void RemoveWorkingFiles()
    {
        OutputFile.Remove(WorkingPath);
        OutputFile.Remove(WorkingPath + CnfSuffix);
    }
}
