namespace Mn102.Emulation.Cpu;

/// <summary>
/// What the CPU needs of a compiler that turns its code into host code. The CPU runs without one just as well.
/// </summary>
internal interface IJit
{
    /// <summary>The most cycles that compiled code runs between two looks at its budget.</summary>
    const int LongestStretch = 48;

    JitSettings Settings { get; }

    /// <summary>Instructions that ran as compiled code.</summary>
    long Instructions { get; }

    int Compilations { get; }

    int CachedInstructions { get; }

    /// <summary>Runs compiled code, if some starts at the PC. Returns the cycles spent, which may be none.</summary>
    int Run(int budget, out ExitKind exit);

    /// <summary>
    /// Compiles and runs one instruction. Returns its cycles, or 0 if compiled code cannot execute it.
    /// </summary>
    int RunSingle(in DecodedInstruction instruction);

    /// <summary>Notes time spent in the interpreter, which is how hot code is found.</summary>
    /// <param name="start">Where it began.</param>
    /// <param name="cycles">How long it ran.</param>
    /// <param name="exit">
    /// Why compiled code had left off there; <see cref="ExitKind.NeedsInterpreter"/> if it had not.
    /// </param>
    void CountInterpreted(uint start, int cycles, ExitKind exit);

    /// <summary>For eager settings: compiles the code at the PC now, unless that has been done.</summary>
    void CompileHere();

    /// <summary>Drops the compiled code that includes the byte at this address.</summary>
    void Forget(int address);
}
