using Mn102.Emulation.Bus;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>One interrupt group: the handle that its source requests through, and its fields.</summary>
internal sealed class InterruptLine
{
    private readonly InterruptController _controller;

    public InterruptLine(
        InterruptController controller,
        InterruptGroup group,
        IEnumerable<InterruptGroup> all,
        RegisterBus registers
    )
    {
        _controller = controller;
        Group = group;
        var request = registers.Claim(group.Request.Name);
        if (group.Enable is null)
        {
            Requested = request[group.Name + "ID"];
            return;
        }

        Requested = request[group.Name + "IR"];
        Detected = request[group.Name + "ID"];
        Enabled = registers.Claim(group.Enable.Name)[group.Name + "IE"];
        if (
            all.FirstOrDefault(other =>
                other.Class == group.Class && other.Enable?.FindField(other.Name + "LV") is not null
            ) is
            { } holder
        )
        {
            LevelField = registers.Claim(holder.Enable!.Name)[holder.Name + "LV"];
        }
    }

    public InterruptGroup Group { get; }

    /// <summary>xIR, or the flag of a nonmaskable group.</summary>
    public Field Requested { get; }

    public Field? Detected { get; }

    /// <summary>Null for a nonmaskable group.</summary>
    public Field? Enabled { get; }

    /// <summary>It lies in the xICH of the first group of the class.</summary>
    public Field? LevelField { get; }

    public int Level => LevelField?.Value ?? 0;

    /// <summary>Whether the source could request without the firmware doing anything, and so end a sleep.</summary>
    public Func<bool> IsSourceActive { get; set; } = () => false;

    public ulong Bit => 1ul << Group.Number;

    public void Request() => _controller.Request(this);
}
