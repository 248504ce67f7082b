using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace BeeSharp.Engines.Sat;

/// <summary>
/// A solver's shared library, loaded at run time. It is never unloaded: solvers may leave threads and exit handlers behind.
/// </summary>
internal sealed unsafe class SolverLibrary(nint library, string description)
{
    public void* Find(string function) => NativeLibrary.TryGetExport(library, function, out nint address) ? (void*)address : null;

    public void* Require(string function)
    {
        void* address = Find(function);
        return address is not null ? address : throw new SolverException($"{description} has no function {function}");
    }

    /// <summary>Makes a solver with one of the library's functions, to be freed by another.</summary>
    public NativeSolverHandle NewSolver(string create, string release)
    {
        var free = (delegate* unmanaged<nint, void>)Require(release);
        nint solver = ((delegate* unmanaged<nint>)Require(create))();
        return solver != 0 ? new(solver, free) : throw new SolverException($"{description} could not create a solver");
    }
}

/// <summary>A solver inside a <see cref="SolverLibrary"/>.</summary>
internal sealed unsafe class NativeSolverHandle : SafeHandleZeroOrMinusOneIsInvalid
{
    private readonly delegate* unmanaged<nint, void> free;

    public NativeSolverHandle(nint solver, delegate* unmanaged<nint, void> free) : base(ownsHandle: true)
    {
        this.free = free;
        SetHandle(solver);
    }

    /// <summary>Keeps the solver from being freed until the result is disposed.</summary>
    public Lease Borrow()
    {
        bool isHeld = false;
        DangerousAddRef(ref isHeld);
        return new(this);
    }

    protected override bool ReleaseHandle()
    {
        free(handle);
        return true;
    }

    public readonly ref struct Lease(NativeSolverHandle owner)
    {
        public nint Address => owner.DangerousGetHandle();

        public void Dispose() => owner.DangerousRelease();
    }
}
