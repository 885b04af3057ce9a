using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// A branch, jump or call that grows until it reaches its target. It has a list of shapes, shortest first: the ways
/// in which it can be encoded. The longer shapes of a conditional branch are the opposite branch over a jump. The
/// choices are GNU's, so that the same source gives the same bytes.
/// </summary>
internal sealed class BranchFragment(
    Section section,
    InstructionForm written,
    Expression target,
    SourceLocation location
) : Fragment(section)
{
    private static readonly InstructionForm[] Jumps = DirectForms(Operation.Jump);
    private static readonly InstructionForm[] Calls = DirectForms(Operation.Call);

    private static readonly Dictionary<InstructionForm, Shape[]> Shapes = InstructionTable
        .Forms.Where(IsRelaxed)
        .ToDictionary(form => form, ShapesOf);

    private readonly Shape[] _shapes = Shapes[written];
    private int _chosen;

    public override long Size => _shapes[_chosen].Length;

    /// <summary>The target, while it is a plain address in this section and the branch can still grow.</summary>
    public FragmentAddress? LocalTarget { get; private set; }

    /// <summary>The target is in this section, but only an evaluator can say where.</summary>
    public bool HasCalculatedTarget { get; private set; }

    private bool CanGrow => _chosen < _shapes.Length - 1;

    public static bool IsRelaxed(InstructionForm form) => form.Operands is [{ Kind: OperandKind.Label }];

    /// <summary>Looks at the target once the whole file has been read.</summary>
    public void Prepare(Evaluator evaluator)
    {
        var resolved = target.Resolve();
        if (resolved is FragmentAddress address && address.Fragment.Section == Section)
        {
            LocalTarget = address;
        }
        else if (resolved is Calculation && evaluator.TryEvaluate(resolved)?.Section == Section)
        {
            HasCalculatedTarget = true;
        }
        else if (written.Condition == BranchCondition.Always)
        {
            // To another section or a constant, jumps take the widest form and conditional branches stay as they are.
            _chosen = _shapes.Length - 1;
        }
    }

    public bool GrowToCalculatedTarget(Evaluator evaluator) => GrowToReach(evaluator.Evaluate(target).Value - Address);

    /// <summary>
    /// Takes the first shape that reaches so far from the start of the branch; true if that is a larger one.
    /// </summary>
    public bool GrowToReach(long distanceFromStart)
    {
        var before = _chosen;

        // A branch counts from its end. A target ahead moves with that end, so its distance stays as the branch grows.
        var isAhead = distanceFromStart > 0;
        var distanceAhead = distanceFromStart - Size;
        while (CanGrow && !_shapes[_chosen].Reaches(isAhead ? distanceAhead : distanceFromStart - Size))
            _chosen++;
        if (!CanGrow)
            LocalTarget = null;
        return _chosen != before;
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics)
    {
        var shape = _shapes[_chosen];
        shape.Opcodes.CopyTo(bytes);
        var displacement = new Fixup(shape.Length - shape.Range.Bytes, shape.Range, target, location, IsRelative: true);
        displacement.Apply(bytes, Address, evaluator);
    }

    private static InstructionForm[] DirectForms(Operation operation) =>
        [
            .. InstructionTable
                .Forms.Where(form => IsRelaxed(form) && form.Operation == operation)
                .OrderBy(form => form.Length),
        ];

    private static Shape[] ShapesOf(InstructionForm form)
    {
        if (form.Condition == BranchCondition.Always)
            return Array.ConvertAll(form.Operation == Operation.Call ? Calls : Jumps, jump => new Shape(null, jump));
        var opposite = InstructionTable.Forms.First(other =>
            other.Operation == form.Operation && other.Condition == form.Condition.Opposite()
        );
        // The shortest jump is BRA, which reaches no further than the branch itself.
        return [new Shape(null, form), .. Jumps[1..].Select(jump => new Shape(opposite, jump))];
    }

    /// <summary>One encoding: an instruction that goes to the target, perhaps behind a branch that skips it.</summary>
    private sealed class Shape
    {
        private readonly int _gnuError;

        public Shape(InstructionForm? skip, InstructionForm jump)
        {
            Opcodes = new byte[(skip?.Length ?? 0) + jump.Length];
            var overTheJump = new Operand(OperandKind.Label, Value: jump.Length);
            skip?.Encoding.Encode(new Instruction(skip, overTheJump, Operand.None), Opcodes);
            var toBeFilledIn = new Operand(OperandKind.Label);
            jump.Encoding.Encode(new Instruction(jump, toBeFilledIn, Operand.None), Opcodes.AsSpan(^jump.Length));
            Range = FieldRange.Exact(jump.Operands[0].Field!);

            // GNU measures some shapes from the wrong byte. It then widens early at one end of their range, which is
            // copied here, and wraps round at the other, which is not.
            _gnuError = (skip ?? jump) switch
            {
                { Condition: not BranchCondition.Always, Length: 3 } => 1,
                { Condition: BranchCondition.Always, Length: 3 } => -2,
                _ => 0,
            };
        }

        public byte[] Opcodes { get; }

        public FieldRange Range { get; }

        public int Length => Opcodes.Length;

        public bool Reaches(long distance) => Range.Holds(distance) && Range.Holds(distance + _gnuError);
    }
}
