using Mn102.Hardware;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;
using Mn102.Toolchain.Syntax;

namespace Mn102.Toolchain.Assembling;

/// <summary>The directives that give bytes, with GNU's names and meanings.</summary>
internal sealed class DataDirectives
{
    private readonly SourceReader _reader;

    public DataDirectives(SourceReader reader)
    {
        _reader = reader;
        reader.On(".byte .dc.b", () => Integers(bytes: 1));
        reader.On(".word .short .hword .2byte .dc.w", () => Integers(bytes: 2));
        reader.On(".3byte", () => Integers(bytes: 3));
        reader.On(".long .int .4byte .dc.l", () => Integers(bytes: 4));
        reader.On(".quad .8byte", () => Integers(bytes: 8));
        reader.On(".float .single .dc.s", () => Floats(FloatFormat.Single));
        reader.On(".double .dc.d", () => Floats(FloatFormat.Double));
        reader.On(".uleb128", () => Leb128(isSigned: false));
        reader.On(".sleb128", () => Leb128(isSigned: true));
        reader.On(".ascii", () => Strings(terminated: false));
        reader.On(".asciz .string", () => Strings(terminated: true));
        reader.On(".space .skip .zero", Space);
        reader.On(".fill", Fill);
    }

    private Section Section => _reader.ObjectFile.Section;

    /// <summary>Reads <c>[,fill]</c>. The value may be left out between two commas.</summary>
    public static byte OptionalFill(SourceReader reader) =>
        reader.Scanner.Accept(",") && reader.Scanner.Next != ','
            ? (byte)reader.Expressions.ParseKnown("the fill byte", sbyte.MinValue, byte.MaxValue)
            : (byte)0;

    private void Integers(int bytes)
    {
        if (_reader.Scanner.AtEnd)
            return;
        var fragment = Section.LastData;
        do
        {
            var location = _reader.Scanner.Location;
            var value = _reader.Expressions.Parse();
            var fixup = new Fixup((int)fragment.Size, FieldRange.EitherSign(bytes), value, location);
            fragment.Extend(bytes).Clear();
            fragment.Set(fixup);
        } while (_reader.Scanner.Accept(","));
    }

    private void Floats(FloatFormat format)
    {
        if (_reader.Scanner.AtEnd)
            return;
        do
        {
            var bits = format.Read(_reader.Scanner, _reader.Diagnostics);
            var bytes = Section.LastData.Extend(format.Bytes);
            for (var i = 0; i < bytes.Length; i++)
                bytes[i] = (byte)(bits >> (8 * i));
        } while (_reader.Scanner.Accept(","));
    }

    /// <summary>DWARF's numbers: seven bits a byte, lowest first, with bit 7 set in all bytes but the last.</summary>
    private void Leb128(bool isSigned)
    {
        do
        {
            var value = _reader.Expressions.ParseKnown("the value");
            while (isSigned ? value is < -0x40 or >= 0x40 : (ulong)value >= 0x80)
            {
                Section.LastData.Append([(byte)(value | 0x80)]);
                value = isSigned ? value >> 7 : value >>> 7;
            }

            Section.LastData.Append([(byte)(value & 0x7F)]);
        } while (_reader.Scanner.Accept(","));
    }

    private void Strings(bool terminated)
    {
        do
        {
            Section.LastData.Append(_reader.Scanner.ReadString());
            if (terminated)
                Section.LastData.Append([0]);
        } while (_reader.Scanner.Accept(","));
    }

    private void Space()
    {
        var location = _reader.Scanner.Location;
        var size = _reader.Expressions.Parse();
        var fill = OptionalFill(_reader);
        if (size is not Number { Value: var count })
        {
            Section.Add(new SpaceFragment(Section, size, fill, location));
            return;
        }

        if (count < 0)
            throw new SourceException(location, $"the size is negative ({count})");
        _reader.Budget.Reserve(count, location);
        Section.LastData.Fill((int)count, fill);
    }

    /// <summary><c>.fill count[,size[,value]]</c>. As in GNU as, only the low four bytes of the value count.</summary>
    private void Fill()
    {
        var count = _reader.Expressions.ParseKnown("the count", 0, MemoryMap.Everything.Length);
        var size = _reader.Scanner.Accept(",") ? (int)_reader.Expressions.ParseKnown("the size", 0, sizeof(long)) : 1;
        var range = FieldRange.EitherSign(Math.Clamp(size, 1, sizeof(uint)));
        ulong value = _reader.Scanner.Accept(",")
            ? (uint)_reader.Expressions.ParseKnown("the value", range.Min, range.Max)
            : 0;
        _reader.Budget.Reserve(count * size, _reader.Location);

        var bytes = Section.LastData.Extend((int)count * size);
        for (var i = 0; i < bytes.Length; i++)
            bytes[i] = (byte)(value >> (8 * (i % size)));
    }
}
