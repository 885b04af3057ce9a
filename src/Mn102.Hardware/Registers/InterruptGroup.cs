namespace Mn102.Hardware.Registers;

/// <summary>
/// An interrupt source. Its number, and with it its priority, follows from the address of its control register.
/// </summary>
/// <param name="Name">The prefix of its registers and fields, such as IQ0.</param>
/// <param name="Number">What IAGR.GN reports.</param>
/// <param name="Request">Its xICL register, or xICR for a nonmaskable group.</param>
/// <param name="Enable">Its xICH register; a nonmaskable group has none.</param>
internal sealed record InterruptGroup(string Name, int Number, RegisterDefinition Request, RegisterDefinition? Enable)
{
    public const int Count = 48;
    public const int PerClass = 4;

    private const string Block = "interrupts";
    private const int BytesPerGroup = 2;

    /// <summary>The control registers of groups 0 to 47, empty groups included.</summary>
    public static AddressRange ControlArea => new(0x00FC40, 0x00FC40 + (Count * BytesPerGroup));

    /// <summary>The groups of a class share one priority level.</summary>
    public int Class => Number / PerClass;

    /// <summary>In order of their numbers.</summary>
    public static List<InterruptGroup> AllIn(RegisterMap map) =>
        [.. map.Registers.Where(IsRequestRegister).Select(request => Of(request, map))];

    public static string? FaultIn(RegisterDefinition register, RegisterMap map)
    {
        if (!IsRequestRegister(register))
            return null;
        if (!ControlArea.Contains(register.Address) || register.Address % BytesPerGroup != 0)
            return $"{register.Name} must be at an even address in {ControlArea}, which gives it its group number";
        var isMaskable = EnableOf(register, map) is not null;
        var isInClass0 = NumberAt(register.Address) < PerClass;
        return isMaskable == isInClass0 ? $"{register.Name} cannot move into or out of class 0" : null;
    }

    private static InterruptGroup Of(RegisterDefinition request, RegisterMap map) =>
        new(NameOf(request), NumberAt(request.Address), request, EnableOf(request, map));

    private static string NameOf(RegisterDefinition request) => request.Name[..^"ICL".Length];

    private static RegisterDefinition? EnableOf(RegisterDefinition request, RegisterMap map) =>
        map.Find(NameOf(request) + "ICH") is RegisterDefinition { Block: Block } enable ? enable : null;

    private static int NumberAt(int address) => (address - ControlArea.Start) / BytesPerGroup;

    private static bool IsRequestRegister(RegisterDefinition register) =>
        register is { Block: Block, Name: [.., 'I', 'C', 'L' or 'R'] };
}
