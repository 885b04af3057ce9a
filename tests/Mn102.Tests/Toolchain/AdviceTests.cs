namespace Mn102.Tests.Toolchain;

/// <summary>The mistakes of someone who is new to the processor.</summary>
public sealed class AdviceTests : IDisposable
{
    private static readonly string Examples = Path.Combine(Repository.Root, "firmware", "examples");

    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Theory]
    [InlineData("add (x),d0", "its forms are ADD Dn,Dm, ADD Dm,An, ADD An,Dm, ADD An,Am, ADD imm8,Dn")]
    [InlineData("cmp (a0),d0", "CMP imm24,An")]
    [InlineData("mov 5,(x)", "MOV Dn,(abs)")]
    [InlineData("inc d0", "'add 1,d0'")]
    [InlineData("DEC d0", "'add -1,d0'")]
    [InlineData("lsl d0", "'add d0,d0'")]
    [InlineData("push d0", "'add -4,a3' and then 'movx d0,(0,a3)'")]
    [InlineData("pop d0", "'add 4,a3'")]
    [InlineData("ret", "'rts'")]
    [InlineData("bmi x", "'bns label'")]
    [InlineData("clr.w d0", "'sub d0,d0'")]
    [InlineData("mov.b d0,(x)", "'movb' a byte")]
    public void A_wrong_instruction_gets_the_forms_or_the_idiom(string source, string advice)
    {
        var result = _build.Asm("a.bin", _build.Sources("x: " + source));

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(advice, result.Err);
        Assert.DoesNotContain("did you mean", result.Err);
    }

    [Theory]
    [InlineData("poke count, 120000", "120000 does not fit in 16 bits")]
    [InlineData("pokeb count, 256", "256 does not fit in 8 bits")]
    [InlineData("poke count, start", "does not fit in 16 bits")]
    [InlineData("poke count, LATER; LATER = 0x10000", "65536 does not fit in 16 bits")]
    public void The_macros_of_the_starter_refuse_a_value_that_would_be_cut(string line, string message)
    {
        Assert.Equal(0, Command.Run("new", _build["tv"]).ExitCode);
        const string Fitting = "poke count, 0xFFFF; poke count, -1; pokeb count, ~0x80";
        File.AppendAllText(_build["tv/main.s"], $".text; {Fitting}\n{line}\n");
        var result = _build.Asm("a.bin", _build["tv/main.s"]);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, Assert.Single(result.Err.Split('\n'), text => text.Contains("error:")));
    }

    [Theory]
    [InlineData("put16 PWM0, 120000", "does not fit in 16 bits")]
    [InlineData("put8 PWM0, 0x100", "does not fit in 8 bits")]
    public void The_macros_of_the_examples_refuse_a_value_that_would_be_cut(string line, string message)
    {
        var source = _build.Sources($".include \"common.inc\"; main: {line}")[0];
        var result = _build.Asm("a.bin", source, "-I", Examples);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(message, result.Err);
    }

    [Fact]
    public void The_examples_can_write_the_low_half_of_an_address_in_rom()
    {
        var source = _build.Sources(".include \"common.inc\"; main: put16 AMCHIL4, main + 1")[0];

        Assert.Equal(new Command(0, "", ""), _build.Asm("a.bin", source, "-I", Examples));
    }

    [Fact]
    public void The_disassembly_of_a_bare_core_has_no_register_names()
    {
        var bytes = _build.Ours(Repository.Data("faults", "other-chip.s"), "--chip", "core");
        string[] disasm = ["disasm", _build["ours.bin"], "--base", "0x110100"];
        var source = Command.Run([.. disasm, "--chip", "core"]).Out;

        Assert.DoesNotContain("(0xFFC8)", Command.Run(disasm).Out);
        Assert.Contains("d0,(0xFFC8)", source);
        Assert.DoesNotContain(" = ", source);
        Assert.Equal(bytes, _build.Ours(_build.Sources(source)[0], "--chip", "core"));
    }
}
