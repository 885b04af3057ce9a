namespace Mn102.Tests.Toolchain;

/// <summary>What GCC writes and people seldom do.</summary>
public sealed class CompilerOutputTests : IDisposable
{
    private readonly BuildFolder _build = new();

    public void Dispose() => _build.Dispose();

    [Theory]
    [InlineData(".float NaN, -NaN, Infinity, -Infinity, +inf, snan; .double NaN, -nan, Inf, -Infinity, qnan, snan")]
    [InlineData(".single 0r1.5, 0f-2.5e3, 0d1, 0rNaN, .5, 5., -0, - 1, 1E+3; .dc.s 1; .dc.d 0.1")]
    [InlineData(".float 16777217, 16777219, 3.4028235e38, 1e-45, 7.1e-46, 1.17549421e-38, 1.99999999")]
    [InlineData(".double 9007199254740993, 4.9e-324, 2.2250738585072014e-308, 1.7976931348623157e308")]
    [InlineData("add -2147483648,d0; mov -2147483648,a0; cmp -2147483648,d1; and -2147483648,d0")]
    [InlineData("add 4294967295,d0; mov 0xFFFF8000,a0; and 0xFFFFFF00,d0; mov (4294967294,a0),d0")]
    [InlineData("x: mov x+4294967292,a0; .long x+4294967292")]
    [InlineData(".file \"a.c\"; add 305419896,d0; sub 2147483647,a1; xor 70000,d0; mov (-305419896,a0),d0")]
    [InlineData(".uleb128 0, 127, 128, 624485; .sleb128 -1, 63, 64, -64, -65, -123456")]
    [InlineData(".dc.b 1, -1; .dc.w 0x1234; .dc.l 0x12345678")]
    [InlineData(".global f; .protected f; f: rts")]
    public void It_gives_the_bytes_of_gnu_as_without_a_warning(string source)
    {
        var sources = _build.Sources(source);

        Assert.Equal(_build.ByGnu(sources, ["-Ttext", "80000"]), _build.Ours(sources[0], "--strict"));
    }

    [Fact]
    public void Random_floating_point_numbers_give_the_bytes_of_gnu_as()
    {
        var random = new Random(1);
        string Number(int lowest, int highest) =>
            $"{random.Next(1, 10)}.{random.NextInt64() >> random.Next(60)}e{random.Next(lowest, highest)}";
        var lines = Enumerable.Range(0, 2000).Select(_ => $".float {Number(-44, 38)}; .double -{Number(-322, 308)}");
        var sources = _build.Sources(string.Join('\n', lines));

        Assert.Equal(_build.ByGnu(sources, ["-Ttext", "80000"]), _build.Ours(sources));
    }

    [Fact]
    public void A_decimal_constant_that_loses_bits_is_cut_with_a_warning_in_other_sources()
    {
        var sources = _build.Sources("add 305419896,d0");

        Assert.Equal(_build.ByGnu(sources, ["-Ttext", "80000"]), _build.Ours(sources));
        Assert.Contains("1:5: warning: 305419896 does not fit in 24 bits", _build.Asm("a.bin", sources).Err);
    }

    [Theory]
    [InlineData(".float 1e39", "1:8: error: 1e39 is too large for a 32-bit floating-point number")]
    [InlineData(".double 1e99999999999999999999", "too large for a 64-bit")]
    [InlineData(".float 1, pi", "1:11: error: expected a number such as 1.5e3")]
    [InlineData(".float 1e-60", "warning: 1e-60 is too small")]
    [InlineData("mov 0x80001234,d0", "error: 2147488308 does not fit in 24 bits")]
    [InlineData("and 70000,d0", "error: 70000 does not fit in 16 bits")]
    public void A_number_that_cannot_be_stored_is_named(string source, string message) =>
        Assert.Contains(message, _build.Asm("a.bin", _build.Sources(source)).Err);
}
