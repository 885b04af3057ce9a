using System.IO.Compression;
using System.Text.Json;
using Mn102.Files;
using Mn102.Hardware;
using Mn102.Hardware.Input;

namespace Mn102.Emulation.Conformance;

/// <summary>The CPU and the listed bytes of memory. <paramref name="Registers"/> is D0-D3, then A0-A3.</summary>
internal sealed record VectorState(uint Pc, uint[] Registers, uint Mdr, uint Psw, (int Address, byte Value)[] Ram);

/// <summary>One instruction with the state before and after it. docs/command-line.md describes the file.</summary>
internal sealed record TestVector(int Line, string Name, VectorState Initial, VectorState Final, int Cycles)
{
    private const int RegistersPerKind = 4;

    /// <summary>Reads a file of one JSON object a line, gzipped or not.</summary>
    public static List<TestVector> ReadAll(string file, byte[] bytes)
    {
        List<TestVector> vectors = [];
        foreach (var (number, line) in TextDecoder.NonBlankLines(TextDecoder.Decode(Unpack(file, bytes))))
        {
            try
            {
                using var json = JsonDocument.Parse(line);
                var root = json.RootElement;
                var name = Member(root, "name", JsonValueKind.String).GetString()!;
                var initial = State(root, "initial");
                var final = State(root, "final");
                var cycles = (int)Number(root, "cycles", ushort.MaxValue);
                vectors.Add(new TestVector(number, name, initial, final, cycles));
            }
            catch (JsonException error)
            {
                throw new InputException(file, number, $"not valid JSON at column {error.BytePositionInLine + 1}");
            }
            catch (Exception error) when (error is FormatException or InvalidOperationException)
            {
                throw new InputException(file, number, error.Message);
            }
        }

        return vectors.Count > 0 ? vectors : throw new InputException(file, "holds no test vectors");
    }

    private static byte[] Unpack(string file, byte[] bytes)
    {
        if (bytes is not [0x1F, 0x8B, ..])
            return bytes;
        try
        {
            using var stream = new GZipStream(new MemoryStream(bytes), CompressionMode.Decompress);
            var content = UserFiles.ReadToEnd(file, stream);

            // GZipStream takes a cut-off file for a short one. A whole file ends with the length of its last member.
            var declared = bytes.Length < sizeof(uint) ? 0 : BitConverter.ToUInt32(bytes, bytes.Length - sizeof(uint));
            return declared > 0 && declared <= content.Length ? content : throw new InvalidDataException();
        }
        catch (InvalidDataException)
        {
            throw new InputException(file, "the gzip data is damaged or truncated");
        }
    }

    private static VectorState State(JsonElement vector, string name)
    {
        var state = Member(vector, name, JsonValueKind.Object);
        return new VectorState(
            Number(state, "pc", MemoryMap.AddressMask),
            [.. FourRegisters(state, "d"), .. FourRegisters(state, "a")],
            Number(state, "mdr", ushort.MaxValue),
            Number(state, "psw", ushort.MaxValue),
            [.. Member(state, "ram", JsonValueKind.Array).EnumerateArray().Select(RamByte)]
        );
    }

    private static IEnumerable<uint> FourRegisters(JsonElement state, string name)
    {
        var values = Member(state, name, JsonValueKind.Array);
        if (values.GetArrayLength() != RegistersPerKind)
            throw new FormatException($"'{name}' must list {RegistersPerKind} registers");
        return values.EnumerateArray().Select(value => InRange(value, name, MemoryMap.AddressMask));
    }

    private static (int, byte) RamByte(JsonElement pair) =>
        pair.ValueKind == JsonValueKind.Array && pair.GetArrayLength() == 2
            ? ((int)InRange(pair[0], "ram", MemoryMap.AddressMask), (byte)InRange(pair[1], "ram", byte.MaxValue))
            : throw new FormatException("'ram' must list [address, byte] pairs");

    private static JsonElement Member(JsonElement parent, string name, JsonValueKind kind) =>
        parent.ValueKind == JsonValueKind.Object
        && parent.TryGetProperty(name, out var member)
        && member.ValueKind == kind
            ? member
            : throw new FormatException($"'{name}' is missing, or is not a JSON {kind.ToString().ToLowerInvariant()}");

    private static uint Number(JsonElement parent, string name, uint max) =>
        InRange(Member(parent, name, JsonValueKind.Number), name, max);

    private static uint InRange(JsonElement value, string name, uint max) =>
        value.ValueKind == JsonValueKind.Number && value.TryGetUInt32(out var number) && number <= max
            ? number
            : throw new FormatException($"'{name}' holds something other than a whole number from 0 to {max}");
}
