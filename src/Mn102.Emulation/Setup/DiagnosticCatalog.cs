using System.Reflection;
using Mn102.Emulation.Board;
using Mn102.Emulation.Bus;
using Mn102.Emulation.Chip;
using Mn102.Emulation.Cpu;
using Mn102.Emulation.Diagnostics;
using Mn102.Emulation.Peripherals.Adc;
using Mn102.Emulation.Peripherals.Captions;
using Mn102.Emulation.Peripherals.HCounters;
using Mn102.Emulation.Peripherals.I2c;
using Mn102.Emulation.Peripherals.Infrared;
using Mn102.Emulation.Peripherals.Interrupts;
using Mn102.Emulation.Peripherals.Osd;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.Peripherals.Ports;
using Mn102.Emulation.Peripherals.Power;
using Mn102.Emulation.Peripherals.Pwm;
using Mn102.Emulation.Peripherals.RomCorrection;
using Mn102.Emulation.Peripherals.Serial;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Pins;

namespace Mn102.Emulation.Setup;

/// <summary>
/// Every warning and assumption, gathered from the blocks that declare them, in the order of the docs' tables. A test
/// fails if a class is missing here.
/// </summary>
internal static class DiagnosticCatalog
{
    private static readonly Type[] WarningClasses =
    [
        typeof(CpuWarnings),
        typeof(ChipWarnings),
        typeof(BusWarnings),
        typeof(BoardWarnings),
        typeof(PowerWarnings),
        typeof(InterruptWarnings),
        typeof(PortWarnings),
        typeof(PinWarnings),
        typeof(TimerWarnings),
        typeof(SerialWarnings),
        typeof(AdcWarnings),
        typeof(I2cWarnings),
        typeof(RemoteWarnings),
        typeof(HCounterWarnings),
        typeof(RomCorrectionWarnings),
        typeof(OsdWarnings),
        typeof(CaptionWarnings),
    ];

    private static readonly Type[] AssumptionClasses =
    [
        typeof(CpuAssumptions),
        typeof(ChipAssumptions),
        typeof(BusAssumptions),
        typeof(PowerAssumptions),
        typeof(InterruptAssumptions),
        typeof(PortAssumptions),
        typeof(TimerAssumptions),
        typeof(PwmAssumptions),
        typeof(SerialAssumptions),
        typeof(AdcAssumptions),
        typeof(I2cAssumptions),
        typeof(RemoteAssumptions),
        typeof(HCounterAssumptions),
        typeof(RomCorrectionAssumptions),
        typeof(OsdAssumptions),
        typeof(CaptionAssumptions),
    ];

    public static IReadOnlyList<WarningKind> Warnings =>
        field ??= [.. WarningClasses.SelectMany(DeclaredIn<WarningKind>)];

    public static IEnumerable<Assumption> Assumptions => AssumptionClasses.SelectMany(DeclaredIn<Assumption>);

    public static WarningKind? FindWarning(string? code) => Warnings.FirstOrDefault(kind => kind.Code == code);

    private static IEnumerable<T> DeclaredIn<T>(Type holder) =>
        holder.GetFields(BindingFlags.Public | BindingFlags.Static).Select(field => field.GetValue(null)).OfType<T>();
}
