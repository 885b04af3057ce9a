using Mn102.Hardware;
using Mn102.Images.Binary;
using Mn102.Images.Contents;
using static Mn102.Images.Dwarf.LineProgram;

namespace Mn102.Images.Dwarf;

/// <summary>What the header of a line table says about the opcodes of its program.</summary>
/// <param name="AddressStep">The bytes in one step of the address.</param>
/// <param name="LineBase">The least that a special opcode adds to the line.</param>
/// <param name="LineRange">How many different amounts a special opcode can add to the line.</param>
/// <param name="OpcodeBase">The first special opcode.</param>
/// <param name="OperandCounts">For each opcode below that, so that one that is not known can be skipped.</param>
internal sealed record OpcodeRules(
    byte AddressStep,
    sbyte LineBase,
    byte LineRange,
    byte OpcodeBase,
    byte[] OperandCounts
)
{
    public static OpcodeRules Read(ByteReader header, long version)
    {
        var addressStep = header.Byte();
        if (version >= 4)
            header.Skip(1); // operations in an instruction
        header.Skip(1); // whether rows start statements
        var lineBase = (sbyte)header.Byte();
        var lineRange = header.Byte();
        var opcodeBase = header.Byte();
        if (lineRange == 0 || opcodeBase == 0)
            throw new InvalidDataException();
        var operandCounts = new byte[opcodeBase];
        for (var opcode = 1; opcode < opcodeBase; opcode++)
            operandCounts[opcode] = header.Byte();
        return new OpcodeRules(addressStep, lineBase, lineRange, opcodeBase, operandCounts);
    }

    public int BytesOf(byte specialOpcode) => AddressStep * ((specialOpcode - OpcodeBase) / LineRange);

    public int LinesOf(byte specialOpcode) => LineBase + ((specialOpcode - OpcodeBase) % LineRange);
}

/// <summary>
/// Runs the program of one line table (DWARF 5, section 6.2).
/// <para>
/// The machine has three registers that matter here: an address, a file and a line. Opcodes change them, and some add a
/// row, which says that the code from this address up to that of the next row comes from this line. A special opcode
/// does it all in one byte: it moves the address and the line, and adds a row. A sequence is a run of rows with no gap.
/// </para>
/// </summary>
/// <param name="rules">From the table's header.</param>
/// <param name="files">The names of the files, by number.</param>
/// <param name="lines">Gains a line for each row that has code.</param>
/// <param name="defineFile">Reads the operands of an opcode that adds to the files.</param>
internal sealed class LineStateMachine(
    OpcodeRules rules,
    List<string> files,
    List<SourceLine> lines,
    Action<ByteReader> defineFile
)
{
    private const int MaxLines = 1 << 22;

    private long _address;
    private long _file = 1;
    private long _line = 1;

    /// <summary>The last row, whose end is not known yet.</summary>
    private Row? _openRow;

    public void Run(ByteReader program)
    {
        while (program.Remaining > 0)
        {
            var opcode = program.Byte();
            if (opcode >= rules.OpcodeBase)
                RunSpecial(opcode);
            else if (opcode == Extended)
                RunExtended(program.Take(program.Leb128()));
            else
                RunStandard(opcode, program);
        }
    }

    private void RunSpecial(byte opcode)
    {
        _address += rules.BytesOf(opcode);
        _line += rules.LinesOf(opcode);
        AddRow();
    }

    private void RunStandard(byte opcode, ByteReader program)
    {
        switch (opcode)
        {
            case Copy:
                AddRow();
                break;
            case AdvanceAddress:
                _address += rules.AddressStep * program.Leb128();
                break;
            case AdvanceLine:
                _line += program.Leb128(isSigned: true);
                break;
            case SetFile:
                _file = program.Leb128();
                break;
            case AddConstantAddress:
                _address += rules.BytesOf(specialOpcode: byte.MaxValue);
                break;
            case FixedAdvance:
                _address += program.Number(2);
                break;
            default:
                for (var i = 0; i < rules.OperandCounts[opcode]; i++)
                    program.Leb128();
                break;
        }
    }

    private void RunExtended(ByteReader operation)
    {
        switch (operation.Byte())
        {
            case SetAddress:
                _address = operation.Number(operation.Remaining);
                break;
            case EndSequence:
                AddRow();
                _openRow = null;
                _address = 0;
                _file = 1;
                _line = 1;
                break;
            case DefineFile:
                defineFile(operation);
                break;
        }
    }

    private void AddRow()
    {
        if (_openRow is { } row && HasCode(row) && HasSource(row))
        {
            if (lines.Count == MaxLines)
                throw new InvalidDataException();
            var range = new AddressRange((int)row.Address, (int)_address);
            lines.Add(new SourceLine(range, files[(int)row.File], (int)row.Line));
        }

        _openRow = new Row(_address, _file, _line);
    }

    private bool HasCode(Row row) => row.Address >= 0 && row.Address < _address && _address <= MemoryMap.Everything.End;

    private bool HasSource(Row row) => row.File >= 0 && row.File < files.Count && row.Line is > 0 and <= int.MaxValue;

    private readonly record struct Row(long Address, long File, long Line);
}
