using System.Globalization;

namespace Mn102.Emulation.Time;

/// <summary>
/// A length of emulated time: in seconds, or in machine cycles, whose length depends on the power mode.
/// </summary>
public readonly record struct Duration
{
    /// <summary>About 115 days, which keeps sums of ticks far from overflow.</summary>
    private const long MaxSeconds = 10_000_000;

    private Duration(long amount, bool isCycles)
    {
        Amount = amount;
        IsCycles = isCycles;
    }

    /// <summary>Ticks, or cycles if <see cref="IsCycles"/>.</summary>
    internal long Amount { get; }

    internal bool IsCycles { get; }

    /// <summary>Reads <c>250us</c>, <c>20ms</c>, <c>1.5s</c>, <c>60fields</c> or <c>1000cycles</c>.</summary>
    /// <exception cref="FormatException">The text is none of these.</exception>
    public static Duration Parse(string text)
    {
        var trimmed = text.Trim().ToLowerInvariant();
        var (unit, ticks) = trimmed switch
        {
            [.., 'n', 's'] => ("ns", Ticks.PerMicrosecond / 1000m),
            [.., 'u', 's'] => ("us", Ticks.PerMicrosecond),
            [.., 'm', 's'] => ("ms", Ticks.PerMillisecond),
            [.., 'l', 'd', 's'] => ("fields", Ticks.PerNtscField),
            [.., 'l', 'd'] => ("field", Ticks.PerNtscField),
            [.., 'l', 'e', 's'] => ("cycles", 0),
            [.., 'l', 'e'] => ("cycle", 0),
            _ => ("s", Ticks.PerSecond),
        };
        if (
            !trimmed.EndsWith(unit, StringComparison.Ordinal)
            || ParseNumber(trimmed[..^unit.Length].TrimEnd()) is not { } number
        )
        {
            throw new FormatException(
                $"'{text}' is not a duration; write it like 250us, 20ms, 1.5s, 60fields or 1000cycles"
            );
        }

        var isCycles = ticks == 0;
        if (number > MaxSeconds * Ticks.PerSecond / (isCycles ? Ticks.PerNormalCycle : ticks))
            throw new FormatException($"'{text}' is longer than the limit of {MaxSeconds} seconds");
        if (isCycles && number != decimal.Truncate(number))
            throw new FormatException($"'{text}' is not a whole number of cycles");
        return new Duration((long)decimal.Ceiling(isCycles ? number : number * ticks), isCycles);
    }

    internal static Duration FromTicks(long ticks) => new(ticks, isCycles: false);

    internal static Duration FromCycles(long cycles) => new(cycles, isCycles: true);

    private static decimal? ParseNumber(string text)
    {
        if (text.StartsWith("0x", StringComparison.Ordinal))
        {
            return ulong.TryParse(
                text.AsSpan(2),
                NumberStyles.AllowHexSpecifier,
                CultureInfo.InvariantCulture,
                out var hex
            )
                ? hex
                : null;
        }
        return decimal.TryParse(text, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var number)
            ? number
            : null;
    }
}
