using System.Text.RegularExpressions;

namespace Mn102.Tests.Files;

/// <summary>A clean file of one text format, and a command whose output depends on it.</summary>
/// <param name="File">Its name.</param>
/// <param name="Text">Its contents, with NOTE where the format allows a comment.</param>
/// <param name="Arguments">In which {} is the file, and @ in front names another in its folder.</param>
/// <param name="Expected">A part of the output, or of the file @out.bin in hexadecimal.</param>
internal sealed partial record TextFormat(string File, string Text, string Arguments, string Expected)
{
    public static readonly TextFormat[] All =
    [
        new(
            "a.s",
            ".macro two n # NOTE\n  mov \\n,d0\n.endm\nstart: two 5 /* NOTE */\n  bra start\n  .word 0x1a2b\n",
            "asm {} -o @out.bin",
            "8005EAFC2B1A"
        ),
        new(
            "a.ld",
            "/* NOTE */\nSECTIONS\n{\n  .text 0x80000 : { *(.text) BYTE(0x5a) }\n}\n",
            "asm @idle.s -T {} -o @out.bin",
            "EAFE5A"
        ),
        new(
            "a.hex",
            ":020000040008F2\n:04000000EAFE2B1ACF\n:00000001FF\n",
            "run {} --chip core --for 1us --dump 0x80000:4",
            "ea fe 2b 1a"
        ),
        new(
            "a.srec",
            "S208080000EAFE2B1AC2\nS804080000F3\n",
            "run {} --chip core --for 1us --dump 0x80000:4",
            "ea fe 2b 1a"
        ),
        new(
            "a.scc",
            "Scenarist_SCC V1.0\n\n00:00:01:00 9420 9420 9470 9470 c849 942f 942f\n",
            "demo --captions {} --for 1.5s",
            "Screen: HI"
        ),
        new(
            "a.ir",
            "Version: 1\n# NOTE\nname: Up\ntype: parsed\nprotocol: Kaseikyo\n"
                + "address: 80 02 20 00\ncommand: 00 02 00 00\n",
            "demo --ir {}:up@0.2s --for 0.5s",
            "VOLUME"
        ),
        new(
            "a.conf",
            "# NOTE\nbegin remote\n  bits 48\n  header 3456 1728\n  one 432 1296\n  zero 432 432\n  ptrail 432\n"
                + "  begin codes\n    Up 0x400401000405 # NOTE\n  end codes\nend remote\n",
            "demo --ir {}:up@0.2s --for 0.5s",
            "VOLUME"
        ),
        new("a.txt", $"# NOTE\nUp: {Board.ProntoTests.VolumeUp}\n", "demo --ir {}:up@0.2s --for 0.5s", "VOLUME"),
        new(
            "a.bdf",
            "STARTFONT 2.1\nCOMMENT NOTE\nFONTBOUNDINGBOX 16 18 0 0\nSTARTCHAR a\nENCODING 0\n"
                + "BBX 16 1 0 17\nBITMAP\nab12\nENDCHAR\nENDFONT\n",
            "font {} -o @out.bin",
            "12AB0000"
        ),
        new(
            "board.yaml",
            "# NOTE\nparts:\n  lamp: { type: led, pin: P10 } # NOTE\n  up: { type: pull-up, pins: [P11] }\n",
            "run @idle.s --board {} --for 1us --json",
            "\"leds\":{\"lamp\":false}"
        ),
        new(
            "test.yaml",
            "# NOTE\nfirmware: idle.s\nsteps:\n  - wait: 1ms # NOTE\n  - { expect-value: pc, is: 0x80000 }\n",
            "test {}",
            "1 passed"
        ),
        new("a.tsv", "# NOTE\nname reset\nTM0BR 5a\n", "registers TM0BR --registers {} --format json", "\"reset\":90"),
        new("a.map", "# NOTE\n30-39=9876543210\n", "demo --charmap {} --remote volume-up@0.2s --for 0.5s", "78"),
        new("a.gdb", "# NOTE\nprint/d 6 * 7\n", "debug @idle.s --batch -x {}", "= 42"),
    ];

    public static TextFormat Named(string file) => All.Single(format => format.File == file);

    /// <summary>All that the command gives, less the host's time.</summary>
    public string Run(TempFolder folder, byte[] contents)
    {
        folder.Write("idle.s", "1: bra 1b");
        folder.Write("out.bin", []);
        var path = folder.Write(File, contents);
        var result = Command.Run([
            .. Arguments.Split(' ').Select(word => word[0] == '@' ? folder[word[1..]] : word.Replace("{}", path)),
        ]);
        return HostTime().Replace($"{result}{Convert.ToHexString(System.IO.File.ReadAllBytes(folder["out.bin"]))}", "");
    }

    [GeneratedRegex("\"hostSeconds\":[^,]*")]
    private static partial Regex HostTime();
}
