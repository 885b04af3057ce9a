namespace Mn102.Cli.Output;

internal enum ExitCode
{
    Success = 0,

    /// <summary>
    /// The thing checked failed: an assembly error, a vector, an address not reached, a warning under --strict.
    /// </summary>
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}
