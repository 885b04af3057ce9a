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
    public Term Register(int number)
    {
        if (number == (int)CpuRegister.None)
            return 0;
        _registers[number] ??= NewVariable();
        return _registers[number]!;
    }

    public void SetRegister(int number, Term value)
    {
        _isChanged[number] = true;
        Set((Variable)Register(number), value);
    }

    /// <summary>Loads from the workspace those guest registers that the code written so far uses.</summary>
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

    /// <summary>
    /// Evaluates a value now, into a variable, and returns the term to use for it from here on. A constant needs no
    /// variable.
    /// </summary>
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
        var store = bytes switch
        {
            4 => OpCodes.Stind_I4,
            2 => OpCodes.Stind_I2,
            _ => OpCodes.Stind_I1,
        };
        _il.Emit(store);
    }

    public void Mark(Label label) => _il.MarkLabel(label);

    public void Jump(Label label) => _il.Emit(OpCodes.Br, label);

    public void JumpIf(Comparison test, Label label)
    {
        test.Left.Emit(_il);
        test.Right.Emit(_il);
        var branch = test.Relation switch
        {
            Relation.Equal => OpCodes.Beq,
            Relation.NotEqual => OpCodes.Bne_Un,
            Relation.Less => OpCodes.Blt,
            Relation.GreaterOrEqual => OpCodes.Bge,
            Relation.LessOrEqual => OpCodes.Ble,
            _ => OpCodes.Bgt,
        };
        _il.Emit(branch, label);
    }

    public void Return(Term value)
    {
        value.Emit(_il);
        _il.Emit(OpCodes.Ret);
    }

    /// <summary>
    /// .NET compiles a method at its first call. That call is made here, on the compiling thread, with a budget of 0 so
    /// that it does nothing.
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
