using Mn102.Emulation.Diagnostics;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Bus;

/// <summary>A field of a live register.</summary>
internal readonly record struct Field(Register Register, BitField Bits)
{
    public int Value => Bits.Get(Register.Value);

    public bool IsSet => Bits.IsSet(Register.Value);

    public bool IsBeingRead => Bits.IsSet(Register.LanesBeingRead);

    public void Set(int value) => Register.Value = Bits.Set(Register.Value, value);

    public void Set(bool value) => Set(value ? 1 : 0);

    public bool WasSetBefore(RegisterWrite write) => Bits.IsSet(write.Old);

    public bool ChangedIn(RegisterWrite write) => Bits.Get(write.Old) != Value;

    /// <summary>
    /// For a power gate: warns of accesses while it is 1. They still work, as nothing is known to stop them.
    /// </summary>
    public void GuardAccess(RunLog log, params Register[] registers)
    {
        var gate = this;
        Register.Written += _ =>
        {
            if (gate.IsSet)
                log.RelyOn(BusAssumptions.PowerGates);
        };
        foreach (var register in registers)
        {
            void Check()
            {
                if (gate.IsSet)
                {
                    log.Warn(
                        BusWarnings.BlockOff,
                        register.Definition.Block,
                        $"{register} is used while its block is off; clear {gate}"
                    );
                }
            }

            register.ReadByCpu += Check;
            register.Writing += Check;
        }
    }

    public override string ToString() => $"{Register.Name}.{Bits.Name}";
}
