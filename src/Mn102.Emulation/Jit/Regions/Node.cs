using System.Reflection.Emit;
using Mn102.Emulation.Cpu;

namespace Mn102.Emulation.Jit.Regions;

/// <summary>The two sets of flags: Wide is the extended flags of all 24 bits, and Narrow those of the low 16.</summary>
[Flags]
internal enum FlagSets
{
    None = 0,
    Wide = 1,
    Narrow = 2,
    Both = Wide | Narrow,
}

/// <summary>Why code from outside, or a jump through a register, may arrive at a node.</summary>
[Flags]
internal enum Arrivals
{
    None = 0,

    /// <summary>Must be an entry: the start of the routine, or a place where other regions keep leaving off.</summary>
    Required = 1,

    /// <summary>Worth an entry if enough code follows: a loop, or the instruction after a bus access.</summary>
    Resumed = 2,

    /// <summary>Follows a call that is not inlined.</summary>
    Return = 4,

    /// <summary>Follows a call into this same region, so the return need not leave it.</summary>
    OwnReturn = 8,

    ComputedJump = 16,
}

/// <summary>One instruction of a region. An inlined routine has nodes of its own for each call.</summary>
internal sealed class Node(DecodedInstruction instruction)
{
    public readonly DecodedInstruction Instruction = instruction;

    public uint Address => Instruction.Address;

    /// <summary>To the following instruction.</summary>
    public Edge? Next { get; set; }

    /// <summary>To the target of a jump; for a return from an inlined routine, to where it is expected to go.</summary>
    public Edge? Taken { get; set; }

    public Arrivals Arrivals { get; set; }

    public bool IsEntry { get; set; }

    public int Predecessors { get; set; }

    /// <summary>Whether paths meet here, so that nothing can be left pending on the way in.</summary>
    public bool IsJoin => IsEntry || Predecessors > 1;

    /// <summary>The budget with which every instruction from here to the next check of it may start.</summary>
    public int Budget { get; set; }

    /// <summary>What is known to be plain RAM on arrival.</summary>
    public StackRange Stack { get; set; }

    /// <summary>The instruction's own access lies in <see cref="Stack"/>.</summary>
    public bool IsStackAccess { get; set; }

    /// <summary>The flags that may be read, or seen from outside, before they are next set.</summary>
    public FlagSets LiveFlags { get; set; }

    /// <summary>
    /// In the generated code: the instruction if it is a join, and for an entry the checks before that.
    /// </summary>
    public Label? Body { get; set; }

    public Label CheckedEntry { get; set; }

    public Edge[] Edges => field ??= ListEdges();

    private Edge[] ListEdges()
    {
        if (Next is null)
            return Taken is null ? [] : [Taken];
        return Taken is null ? [Next] : [Next, Taken];
    }
}

/// <summary>A way on from a node: to another, or out of the region.</summary>
internal sealed class Edge(uint address, int cycles)
{
    public uint Address => address;

    /// <summary>What the instruction costs when it goes this way.</summary>
    public int Cycles => cycles;

    public Node? Target { get; set; }

    /// <summary>Applies if there is no <see cref="Target"/>.</summary>
    public ExitKind Exit { get; set; }

    public bool ClosesLoop { get; set; }

    /// <summary>It closes a loop in which the stack grows or shrinks, as in a recursion.</summary>
    public bool MovesStack { get; set; }

    public bool ChecksBudget { get; set; }

    public bool ChecksStack { get; set; }

    public bool MayExit => Target is null || ChecksBudget || ChecksStack;
}
