using System.Net;
using System.Text;
using Mn102.Emulation;
using Mn102.Images;
using Mn102.Images.Pictures;
using Mn102.Toolchain;

namespace Mn102.Tests.Workbench;

/// <summary>These run alone, because only the process's total shows what the server's threads allocate.</summary>
[CollectionDefinition(nameof(MutationTests), DisableParallelization = true)]
[Collection(nameof(MutationTests))]
public class MutationTests
{
    private const long MostAllocated = 256 << 20;

    // csharpier-ignore
    private static readonly (string Name, object? Fields)[] Requests =
    [
        ("go", new { stride = "LineOver" }),
        ("back", new { stride = "Instruction" }),
        ("runTo", new { file = 1, line = 20 }),
        ("seek", new { tick = 12_345_678 }),
        ("speed", new { percent = 200 }),
        ("push", new { key = "menu", isFront = true }),
        ("hide", new { layers = 17 }),
        ("send", new { terminal = "console", text = "help\r" }),
        ("poke", new { address = 36_000, value = 17 }),
        ("assign", new { target = "OSD2.GCOL", value = "(d0 >> 1) & 3" }),
        ("break", new { address = 524_300 }),
        ("watch", new { target = "byte[0x8010]" }),
        ("enable", new { breakpoint = 1, isEnabled = false }),
        ("delete", new { breakpoint = 2 }),
        ("command", new { line = "x/16xb settings+2" }),
        ("command", new { line = "patch 0x90000 mov 1,d0" }),
        ("evaluate", new { text = "word[a3+2]*3" }),
        ("source", new { file = 10 }),
        ("locate", new { text = "menu.s:100" }),
        ("disassembly", new { address = 524_300, offset = -15, count = 40 }),
        ("memory", new { address = 16_777_000, count = 400 }),
        ("variables", new { filter = "timer" }),
        ("lastStore", new { address = 32_770 }),
        ("registers", new { block = "pwm", filter = "" }),
        ("dot", new { x = 430, y = 55 }),
        ("patterns", new { isTiles = true, page = 3 }),
        ("line21", new { decoder = 0, field = 1 }),
        ("logic", new { pins = (string[])["P15", "SDA1"], span = 1_440_000, end = 9_000_000, columns = 700 }),
    ];

    [Fact]
    public async Task Every_damaged_message_gets_one_answer()
    {
        using var server = new ServerBench(Firmware.Tv() with { StartsPaused = true });
        using var page = await server.Connect();
        await page.Do("command", new { line = "field 12" });
        var results = 0;
        var errors = 0;
        foreach (var (name, fields) in Requests)
        {
            // The request's name is spared most of the time, so that the damage gets as far as its handler.
            var whole = LiveMachineBench.Message(name, fields);
            var cut = Encoding.UTF8.GetString(whole).IndexOf(",\"id\"", StringComparison.Ordinal);
            var messages = Damaged(whole[..cut], 100)
                .Select(head => head.Concat(whole[cut..]))
                .Concat(Damaged(whole, 15));
            foreach (var message in messages)
            {
                // Text that is not UTF-8 ends a WebSocket before the workbench sees it.
                var answer = await WithAllocationLimit(() =>
                    page.Send(Encoding.UTF8.GetBytes(Encoding.Latin1.GetString([.. message])))
                );
                if (answer["error"] is null)
                    results++;
                else
                    errors++;
            }

            await page.Do("pause");
        }

        Assert.InRange(results, 100, int.MaxValue);
        Assert.InRange(errors, 100, int.MaxValue);
        Assert.Equal("tv.s", (await page.Do("setup"))["result"]!.Text("firmware"));
    }

    [Fact]
    public async Task Every_damaged_upload_is_opened_or_refused()
    {
        using var server = new ServerBench(Firmware.Of(Firmware.Counter));
        using var page = await server.Connect();
        var image = Assembler.AssembleText(Firmware.Counter, "main.s");
        (string Name, byte[] Bytes)[] files =
        [
            ("a.state", new Machine(image).SaveState()),
            Firmware.Text("a.s", Firmware.Counter),
            ("a.elf", ImageWriter.Write(image, "a.elf")),
            ("a.hex", ImageWriter.Write(image, "a.hex")),
            Firmware.Text("a.scc", Firmware.Captions),
            ("a.png", new Picture(4, 3).ToPng()),
        ];
        List<HttpStatusCode> outcomes = [];
        foreach (var (name, original) in files)
        {
            foreach (var bytes in Damaged(original, 40))
            {
                outcomes.Add((await WithAllocationLimit(() => server.Upload(name, bytes))).Status);
                await page.Do("pause");
                foreach (var view in (string[])["setup", "cpu", "source", "variables", "warnings"])
                    await page.Do(view);
            }
        }

        foreach (var query in Damaged("name=a.s&size=3&name=b.inc&size=1"u8.ToArray(), 100))
        {
            var path = $"open?{Encoding.Latin1.GetString(query)}";
            var (status, _) = await WithAllocationLimit(() => server.Post(path, "nop\n"u8.ToArray()));
            outcomes.Add(status);
        }

        Assert.Equal([HttpStatusCode.OK, HttpStatusCode.BadRequest], outcomes.Distinct().Order());
    }

    /// <summary>
    /// Makes them all at once, because <see cref="Mutations"/> counts what one thread allocates, and an await may go on
    /// in another.
    /// </summary>
    private static List<byte[]> Damaged(byte[] original, int count) => [.. Mutations.Of(original, count)];

    private static async Task<T> WithAllocationLimit<T>(Func<Task<T>> exchange)
    {
        var before = GC.GetTotalAllocatedBytes();
        var outcome = await exchange();
        Assert.InRange(GC.GetTotalAllocatedBytes() - before, long.MinValue, MostAllocated);
        return outcome;
    }
}
