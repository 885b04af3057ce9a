using Mn102.Debugging.Errors;
using Mn102.Debugging.Stepping;
using Mn102.Emulation.Peripherals.Osd.Drawing;
using Mn102.Hardware;

namespace Mn102.Workbench.Protocol;

/// <summary>Also ends a search of the past.</summary>
[RequestName(RequestName)]
internal sealed record PauseCommand : PageCommand
{
    public const string RequestName = "pause";
}

internal abstract record StrideCommand : PageCommand
{
    public StepKind Stride
    {
        get
        {
            var name = RequiredText();
            return Enum.GetNames<StepKind>().Contains(name)
                ? Enum.Parse<StepKind>(name)
                : throw new DebugException($"there is no stride '{name}'");
        }
    }
}

[RequestName("go")]
internal sealed record GoCommand : StrideCommand;

[RequestName("back")]
internal sealed record BackCommand : StrideCommand;

internal abstract record CodeLocation : RequestFields;

/// <summary>A line of a source file. The file is an index into the setup's list.</summary>
internal sealed record LineLocation : CodeLocation
{
    public int File => Number(0, int.MaxValue);

    public int Line => Number(1, int.MaxValue);
}

internal sealed record AddressLocation : CodeLocation
{
    public int Address => Number(0, MemoryMap.AddressMask);
}

internal abstract record LocationCommand : PageCommand
{
    /// <summary>Its fields stand in the message itself, and not in an object of their own.</summary>
    public CodeLocation Location => Has(nameof(LineLocation.File)) ? ReadAs<LineLocation>() : ReadAs<AddressLocation>();
}

[RequestName("runTo")]
internal sealed record RunToCommand : LocationCommand;

[RequestName("seek")]
internal sealed record SeekCommand : PageCommand
{
    public long Tick => OptionalNumber() ?? 0;
}

/// <summary>In percent of real time. 0 is as fast as possible.</summary>
[RequestName("speed")]
internal sealed record SpeedCommand : PageCommand
{
    private const int HighestPercent = 1000;
    private const int LowestPercent = 5;

    public int Percent
    {
        get
        {
            var percent = Number(0, HighestPercent);
            return percent is 0 or >= LowestPercent
                ? percent
                : throw new DebugException($"the lowest speed is {LowestPercent}%");
        }
    }
}

/// <summary>Pulses the chip's reset pin.</summary>
[RequestName("reset")]
internal sealed record ResetChipCommand : PageCommand;

/// <summary>Reads the firmware again and starts from power-on.</summary>
[RequestName("restart")]
internal sealed record RestartCommand : PageCommand;

[RequestName("repeatCaptions")]
internal sealed record RepeatCaptionsCommand : PageCommand;

/// <summary>Holds down a key of the remote or of the front panel.</summary>
[RequestName("push")]
internal sealed record PressKeyCommand : PageCommand
{
    public string Key => RequiredText();

    public bool IsFront => OptionalFlag() ?? false;
}

[RequestName("lift")]
internal sealed record ReleaseKeyCommand : PageCommand;

/// <summary>Leaves layers out of the picture, with a bit for each.</summary>
[RequestName("hide")]
internal sealed record HideLayersCommand : PageCommand
{
    public int Layers => Number(0, (int)ScreenLayers.All);
}

[RequestName("send")]
internal sealed record SendTextCommand : PageCommand
{
    public string Terminal => RequiredText();

    public string Text => RequiredText();
}

/// <summary>The target and the value are expressions of the debugger.</summary>
[RequestName("assign")]
internal sealed record AssignCommand : PageCommand
{
    public string Target => RequiredText();

    public string Value => RequiredText();
}

[RequestName("poke")]
internal sealed record PokeCommand : PageCommand
{
    public int Address => Number(0, MemoryMap.AddressMask);

    public byte Value => (byte)Number(0, byte.MaxValue);
}

[RequestName("break")]
internal sealed record ToggleBreakpointCommand : LocationCommand;

[RequestName("watch")]
internal sealed record ToggleWatchpointCommand : PageCommand
{
    public string Target => RequiredText();
}

internal abstract record BreakpointCommand : PageCommand
{
    public int Breakpoint => Number(1, int.MaxValue);
}

[RequestName("enable")]
internal sealed record EnableBreakpointCommand : BreakpointCommand
{
    public bool IsEnabled => OptionalFlag() ?? true;
}

[RequestName("delete")]
internal sealed record DeleteBreakpointCommand : BreakpointCommand;

/// <summary>A line typed in the debugger's console.</summary>
[RequestName("command")]
internal sealed record ConsoleLineCommand : PageCommand
{
    public string Line => RequiredText();
}
