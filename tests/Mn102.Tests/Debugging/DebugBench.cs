using Mn102.Debugging;
using Mn102.Debugging.Errors;
using Mn102.Debugging.Expressions;
using Mn102.Debugging.Inspection;
using Mn102.Debugging.Prompt;
using Mn102.Emulation;
using Mn102.Images;
using Mn102.Toolchain;
using Mn102.Toolchain.Sources;

namespace Mn102.Tests.Debugging;

/// <summary>A debugger on source that is held in memory, driven by the commands that a user would type.</summary>
internal sealed class DebugBench
{
    /// <summary>
    /// A main loop with a call and a store, under a timer that interrupts every 60 cycles once <c>timed</c> is jumped
    /// to.
    /// </summary>
    public const string Program = """
                .include "mn102.inc"
                jmp start
                .org 8
        handler:
                add 1,d3
                movb d2,(TM0UDICL)
                rti
        timed:  mov 29,d0; movb d0,(TM0BR); mov 0x40,d0; movb d0,(TM0MD); mov 0x80,d0; movb d0,(TM0MD)
                mov 1,d0; movb d0,(TM0UDICH); or 0x0F00,psw; sub d0,d0
        start:  mov RAM_END,a3
        loop:   add 1,d0
                jsr twice
        store:  mov d1,(total)
        after:  nop
                bra loop
        twice:  mov d0,d1
                jsr inner
                rts
        inner:  add d1,d1
                rts
        stuck:  jsr forever
        forever: bra forever
        wrong:  .byte 0xFF
                .bss
        total:  .space 2
        unused: .space 2
        """;

    private readonly List<string> _lines = [];

    public DebugBench(
        string source = Program,
        MachineOptions? options = null,
        long historyBytes = DebugTarget.DefaultHistoryBytes
    )
        : this(null!, options, historyBytes, source) { }

    public DebugBench(
        FirmwareImage image,
        MachineOptions? options = null,
        long historyBytes = DebugTarget.DefaultHistoryBytes,
        string source = ""
    )
    {
        Source = source;
        Session = new DebugSession(
            new DebugTarget(() =>
                new Machine(image ?? Assembler.Build([new SourceFile("p.s", Source)], new()).Image, options)
            )
            {
                BuiltInSource = _ => Source,
                HistoryBytes = historyBytes,
            }
        );
        Debugger = new CommandLineDebugger(Session, _lines.Add);
        Debugger.Listen();
    }

    public string Source { get; set; }

    public DebugSession Session { get; }

    public CommandLineDebugger Debugger { get; }

    public Machine Machine => Session.Debuggee.Machine;

    /// <summary>Such as "loop+0x2".</summary>
    public string? Location => Session.Debuggee.Map.Near(Machine.Registers.Pc);

    public int? Line => Session.Debuggee.Map.LineAt(Machine.Registers.Pc)?.Line;

    /// <summary>The machine's whole state, as the JSON of a snapshot.</summary>
    public string State => SnapshotTests.JsonOf(Machine.SaveState());

    public long this[string expression] => Session.Debuggee.Evaluate(expression);

    /// <summary>What the last of the commands printed.</summary>
    public string Do(params string[] commands)
    {
        foreach (var command in commands)
        {
            _lines.Clear();
            Debugger.Enter(command, TestContext.Current.CancellationToken);
        }

        return string.Join('\n', _lines);
    }

    /// <summary>Gives a command several times, and lists the source line that the CPU is on after each.</summary>
    public string Lines(string command, int times)
    {
        List<int?> lines = [];
        for (var i = 0; i < times; i++)
        {
            Do(command);
            lines.Add(Line);
        }

        return string.Join(' ', lines);
    }

    /// <summary>The message with which a command is refused.</summary>
    public string Error(string command) => DebugException.Explain(Assert.ThrowsAny<Exception>(() => Do(command)))!;
}
