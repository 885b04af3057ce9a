using System.Reflection.Emit;
using Mn102.Emulation.Jit.Regions;
using Mn102.Hardware.Instructions;

namespace Mn102.Emulation.Jit.Emit;

/// <summary>The statements and variables of one <see cref="RegionCode"/>.</summary>
internal sealed class MethodWriter
{
    private readonly DynamicMethod _method;
    private readonly ILGenerator _il;
    private readonly Variable?[] _registers = new Variable?[(int)CpuRegister.None];
    private readonly bool[] _isChanged = new bool[(int)CpuRegister.None];

    public MethodWriter(string name)
    {
        // A delegate is called fastest when it is bound to a first argument, so there is one that nothing uses.
        Type[] parameters = [typeof(object), typeof(long), typeof(long), typeof(long), typeof(long)];
        _method = new DynamicMethod(name, typeof(long), parameters, typeof(MethodWriter).Module) { InitLocals = false };
        _il = _method.GetILGenerator(streamSize: 4096);
    }

    public Variable Workspace { get; } = new(1, isArgument: true);

    public Variable Memory { get; } = new(2, isArgument: true);

    public Variable Counter { get; } = new(3, isArgument: true);

    /// <summary>Where to enter, and later the target of a jump through a register.</summary>
    public Variable Pc { get; } = new(4, isArgument: true);

    public Term this[Slot slot]
    {
        get => AddressOf(slot).Load(4);
        set => Store(AddressOf(slot), 4, value);
    }

    public Variable NewVariable() => new(_il.DeclareLocal(typeof(long)).LocalIndex, isArgument: false);

    public Label NewLabel() => _il.DefineLabel();

    /// <summary>A guest register; 0 for <see cref="CpuRegister.None"/>.</summary>
    public Term Register(int number) =>
        number == (int)CpuRegister.None ? (Term)0 : _registers[number] ??= NewVariable();

    public void SetRegister(int number, Term value)
    {
        _isChanged[number] = true;
        Set((Variable)Register(number), value);
    }

    /// <summary>Of the registers that the code written so far uses.</summary>
    public void LoadRegisters()
    {
        for (var i = 0; i < _registers.Length; i++)
        {
            if (_registers[i] is { } register)
                Set(register, this[Slot.Registers + i]);
        }
    }

    public void StoreRegisters()
    {
        for (var i = 0; i < _registers.Length; i++)
        {
            if (_isChanged[i])
                this[Slot.Registers + i] = _registers[i]!;
        }
    }

    /// <summary>Returns what now stands for the value.</summary>
    public Term Keep(Variable variable, Term value)
    {
        if (value.Constant is not null)
            return value;
        Set(variable, value);
        return variable;
    }

    public void Set(Variable variable, Term value)
    {
        if (value == variable)
            return;
        value.Emit(_il);
        variable.EmitStore(_il);
    }

    public void Store(Term address, int bytes, Term value)
    {
        address.Emit(_il);
        _il.Emit(OpCodes.Conv_U);
        value.Emit(_il);
        _il.Emit(OpCodes.Conv_I4);
        _il.Emit(
            bytes == 4 ? OpCodes.Stind_I4
            : bytes == 2 ? OpCodes.Stind_I2
            : OpCodes.Stind_I1
        );
    }

    public void Mark(Label label) => _il.MarkLabel(label);

    public void Jump(Label label) => _il.Emit(OpCodes.Br, label);

    public void JumpIf(Test test, Label label)
    {
        test.Left.Emit(_il);
        test.Right.Emit(_il);
        _il.Emit(
            test.Relation switch
            {
                Relation.Equal => OpCodes.Beq,
                Relation.NotEqual => OpCodes.Bne_Un,
                Relation.Less => OpCodes.Blt,
                Relation.GreaterOrEqual => OpCodes.Bge,
                Relation.LessOrEqual => OpCodes.Ble,
                _ => OpCodes.Bgt,
            },
            label
        );
    }

    public void Return(Term value)
    {
        value.Emit(_il);
        _il.Emit(OpCodes.Ret);
    }

    /// <summary>
    /// The JIT compiler runs at the first call, so that is made here, on this thread, with no budget to do anything.
    /// </summary>
    public unsafe RegionCode Finish()
    {
        var code = (RegionCode)_method.CreateDelegate(typeof(RegionCode), string.Empty);
        var slots = stackalloc uint[(int)Slot.Count];
        code((long)slots, memory: 0, counter: 0, pc: 0);
        return code;
    }

    private Term AddressOf(Slot slot) => Workspace + (4 * (int)slot);
}
