using System.Globalization;
using System.Text.RegularExpressions;
using Mn102.Debugging.Inspection;
using Mn102.Hardware.Instructions;

namespace Mn102.Debugging.Dap;

/// <summary>
/// Reads a value that the user has edited in the editor. The editor offers it as it is shown, and some values are shown
/// in two forms: "255 (0xFF)", or the PSW's "0x0801 ZF IE IM=0". The user may change either form. The first form
/// counts, unless it is still the present value.
/// </summary>
internal static partial class ShownValues
{
    public static string OfPsw(long psw) => $"0x{psw:X4} {RegisterView.Flags((int)psw)}";

    /// <summary>Gives an expression for the value that the text asks for.</summary>
    public static string ToExpression(string text, long present, bool isPsw)
    {
        if (isPsw && NumberAndFlags().Match(text.Trim() + " ") is { Success: true } psw)
        {
            var number = psw.Groups["number"];
            if (number.Success && Convert.ToInt64(number.Value, 16) != present)
                return number.Value;
            var flags = psw.Groups["flag"].Captures.Select(flag => flag.Value.ToUpperInvariant());
            return $"{WithFlags(present, flags)}";
        }

        if (DecimalAndHex().Match(text.Trim()) is not { Success: true } pair)
            return text;
        var first = pair.Groups["first"].Value;
        return first == $"{present}" ? pair.Groups["hex"].Value : first;
    }

    /// <summary>Flags that are not named are cleared. The interrupt mask stays unless it is given.</summary>
    private static long WithFlags(long psw, IEnumerable<string> flags)
    {
        psw &= ~(Psw.Flags | Psw.IE);
        foreach (var flag in flags)
        {
            psw = flag switch
            {
                "IE" => psw | Psw.IE,
                ['I', 'M', '=', .. var level] => (psw & ~Psw.IM)
                    | (long.Parse(level, CultureInfo.InvariantCulture) << Psw.IMShift),
                _ => psw | (1L << Psw.FlagNames.ToList().IndexOf(flag)),
            };
        }

        return psw;
    }

    [GeneratedRegex(@"^((?<number>0x[0-9A-F]{1,8}) +)?((?<flag>[ZNCV][FX]|IE|IM=[0-7]) +)+$", RegexOptions.IgnoreCase)]
    private static partial Regex NumberAndFlags();

    [GeneratedRegex(@"^(?<first>.*\w) \((?<hex>0x[0-9A-Fa-f]+)\)$")]
    private static partial Regex DecimalAndHex();
}
