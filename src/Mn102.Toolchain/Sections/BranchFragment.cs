using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Expressions;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Sections;

/// <summary>
/// A branch, jump or call that grows until it reaches its target; a conditional branch becomes its opposite over a jump.
/// The choices are GNU's, so that the same source gives the same bytes.
/// </summary>
internal sealed class BranchFragment(Section section, InstructionForm written, Expression target, SourceLocation location)
    : Fragment(section)
{
    private static readonly InstructionForm[] Jumps = DirectForms(Operation.Jump), Calls = DirectForms(Operation.Call);

    private static readonly Dictionary<InstructionForm, Shape[]> Shapes =
        InstructionTable.Forms.Where(IsRelaxed).ToDictionary(form => form, ShapesOf);

    private readonly Shape[] _shapes = Shapes[written];
    private int _chosen;

    public override long Size => _shapes[_chosen].Length;

    public static bool IsRelaxed(InstructionForm form) => form.Operands is [{ Kind: OperandKind.Label }];

    public override bool Adjust(Evaluator evaluator)
    {
        var before = _chosen;
        var (address, home) = evaluator.Evaluate(target);
        if (home != Section)
        {
            // To another section or a constant, jumps take the widest form and conditional branches stay as they are.
            if (written.Condition == Condition.Always) _chosen = _shapes.Length - 1;
        }
        else if (_chosen < _shapes.Length - 1 && !_shapes[_chosen].Reaches(Fixup.Distance(Address + Size, address)))
        {
            _chosen++;
        }

        return _chosen != before;
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, ErrorList errors)
    {
        var (skip, jump) = _shapes[_chosen];
        skip?.Encoding.Encode(new Instruction(skip, new Operand(OperandKind.Label, Value: jump.Length), Operand.None), bytes);
        var start = skip?.Length ?? 0;
        jump.Encoding.Encode(new Instruction(jump, new Operand(OperandKind.Label), Operand.None), bytes[start..]);
        new Fixup(start + jump.Encoding.FieldOffset(0), FieldRange.Exact(jump.Operands[0].Field!), target, location, IsRelative: true)
            .Apply(bytes, Address, evaluator);
    }

    private static InstructionForm[] DirectForms(Operation operation) =>
        [.. InstructionTable.Forms.Where(form => IsRelaxed(form) && form.Operation == operation).OrderBy(form => form.Length)];

    private static Shape[] ShapesOf(InstructionForm form)
    {
        if (form.Condition == Condition.Always)
            return Array.ConvertAll(form.Operation == Operation.Call ? Calls : Jumps, jump => new Shape(null, jump));
        var opposite = InstructionTable.Forms.First(other =>
            other.Operation == form.Operation && other.Condition == form.Condition.Opposite());
        return [new Shape(null, form), .. Jumps[1..].Select(jump => new Shape(opposite, jump))];
    }

    private sealed record Shape(InstructionForm? Skip, InstructionForm Jump)
    {
        public int Length => (Skip?.Length ?? 0) + Jump.Length;

        public bool Reaches(long distance)
        {
            // GNU measures some shapes from the wrong byte. It then widens early at one end of their range, which is
            // copied here, and wraps round at the other, which is not.
            var gnuError = (Skip ?? Jump) switch
            {
                { Condition: not Condition.Always, Length: 3 } => 1,
                { Condition: Condition.Always, Length: 3 } => -2,
                _ => 0,
            };
            var range = FieldRange.Exact(Jump.Operands[0].Field!);
            return range.Holds(distance) && range.Holds(distance + gnuError);
        }
    }
}
