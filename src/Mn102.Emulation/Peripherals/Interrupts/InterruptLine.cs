using Mn102.Emulation.Bus;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Peripherals.Interrupts;

/// <summary>One interrupt group: its register fields, and the way for its source to make a request.</summary>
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
        var levelHolder = all.FirstOrDefault(other => other.Class == group.Class && HasLevelField(other));
        if (levelHolder is not null)
            LevelField = registers.Claim(levelHolder.Enable!.Name)[levelHolder.Name + "LV"];
    }

    public InterruptGroup Group { get; }

    /// <summary>xIR, or the flag of a nonmaskable group.</summary>
    public Field Requested { get; }

    /// <summary>xID, which is 1 while the group is requested and enabled. Null for a nonmaskable group.</summary>
    public Field? Detected { get; }

    /// <summary>xIE. Null for a nonmaskable group.</summary>
    public Field? Enabled { get; }

    /// <summary>xLV, which lies in the xICH of the first group of the class.</summary>
    public Field? LevelField { get; }

    public bool IsMaskable => Enabled is not null;

    public int Level => LevelField?.Value ?? 0;

    /// <summary>Whether the source could request without the firmware doing anything, and so end a sleep.</summary>
    public Func<bool> IsSourceActive { get; set; } = () => false;

    /// <summary>The bit of this group in the masks of <see cref="InterruptState"/>.</summary>
    public ulong Bit => 1ul << Group.Number;

    public void Request() => _controller.Request(this);

    private static bool HasLevelField(InterruptGroup group) => group.Enable?.FindField(group.Name + "LV") is not null;
}
