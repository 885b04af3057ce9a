using System.Runtime.ExceptionServices;
using Mn102.Emulation.Jit.Emit;
using Mn102.Emulation.Jit.Regions;

namespace Mn102.Emulation.Jit;

/// <summary>
/// Compiles one region on a thread of its own. The thread touches nothing but the region and ends by itself, so there
/// is nothing to dispose of.
/// </summary>
internal sealed class CompileJob
{
    private readonly Region _region;
    private ExceptionDispatchInfo? _failure;
    private volatile bool _isDone;

    public CompileJob(Region region)
    {
        _region = region;
        new Thread(Compile) { IsBackground = true, Name = "mn102 compiler" }.UnsafeStart();
    }

    public bool IsDone => _isDone;

    public Region Finish()
    {
        _failure?.Throw();
        return _region;
    }

    private void Compile()
    {
        try
        {
            RegionEmitter.Compile(_region);
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }

        _isDone = true;
    }
}
