namespace Mn102.Emulation;

/// <summary>How guest code is executed. Both give the same run, to the cycle.</summary>
public enum Engine
{
    /// <summary>Interprets at first, and compiles the code that runs often on a second thread.</summary>
    Compiled,

    /// <summary>Only interprets, on the calling thread.</summary>
    Interpreter,
}
