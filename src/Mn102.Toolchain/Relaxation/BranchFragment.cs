using Mn102.Hardware.Instructions;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Relaxation;

/// <summary>
/// A branch, jump or call that grows until it reaches its target; a conditional branch becomes its opposite over a
/// jump. The choices are GNU's, so that the same source gives the same bytes.
/// </summary>
internal sealed class BranchFragment(
    Section section,
    InstructionForm written,
    Expression target,
    SourceLocation location
) : Fragment(section)
{
    private static readonly InstructionForm[] Jumps = DirectForms(Operation.Jump),
        Calls = DirectForms(Operation.Call);

    private static readonly Dictionary<InstructionForm, Shape[]> Shapes = InstructionTable
        .Forms.Where(IsRelaxed)
        .ToDictionary(form => form, ShapesOf);

    private readonly Shape[] _shapes = Shapes[written];
    private int _chosen;

    public override long Size => _shapes[_chosen].Length;

    /// <summary>The target, while it is a plain place in this section and the branch can still grow.</summary>
    public FragmentAddress? LocalTarget { get; private set; }

    /// <summary>The target is in this section, but only an evaluator can say where.</summary>
    public bool HasCalculatedTarget { get; private set; }

    public static bool IsRelaxed(InstructionForm form) => form.Operands is [{ Kind: OperandKind.Label }];

    /// <summary>Looks at the target once the whole file has been read.</summary>
    public void Prepare(Evaluator evaluator)
    {
        var resolved = target.Resolve();
        if (resolved is FragmentAddress place && place.Fragment.Section == Section)
            LocalTarget = place;
        else if (resolved is Calculation && evaluator.TryEvaluate(resolved)?.Section == Section)
            HasCalculatedTarget = true;
        // To another section or a constant, jumps take the widest form and conditional branches stay as they are.
        else if (written.Condition == BranchCondition.Always)
            _chosen = _shapes.Length - 1;
    }

    public bool GrowToCalculatedTarget(Evaluator evaluator) => GrowToReach(evaluator.Evaluate(target).Value - Address);

    /// <summary>
    /// Takes the first shape that reaches so far from the start of the branch; true if that is a larger one.
    /// </summary>
    public bool GrowToReach(long distanceFromStart)
    {
        var before = _chosen;

        // A target ahead moves with the end of the branch.
        var ahead = distanceFromStart - Size;
        while (
            _chosen < _shapes.Length - 1
            && !_shapes[_chosen].Reaches(distanceFromStart > 0 ? ahead : distanceFromStart - Size)
        )
        {
            _chosen++;
        }
        if (_chosen == _shapes.Length - 1)
            LocalTarget = null;
        return _chosen != before;
    }

    public override void Write(Span<byte> bytes, Evaluator evaluator, DiagnosticList diagnostics)
    {
        var shape = _shapes[_chosen];
        shape.Opcodes.CopyTo(bytes);
        new Fixup(shape.Length - shape.Range.Bytes, shape.Range, target, location, IsRelative: true).Apply(
            bytes,
            Address,
            evaluator
        );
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
        return [new Shape(null, form), .. Jumps[1..].Select(jump => new Shape(opposite, jump))];
    }

    private sealed class Shape
    {
        private readonly int _gnuError;

        public Shape(InstructionForm? skip, InstructionForm jump)
        {
            Opcodes = new byte[(skip?.Length ?? 0) + jump.Length];
            skip?.Encoding.Encode(
                new Instruction(skip, new Operand(OperandKind.Label, Value: jump.Length), Operand.None),
                Opcodes
            );
            jump.Encoding.Encode(
                new Instruction(jump, new Operand(OperandKind.Label), Operand.None),
                Opcodes.AsSpan(^jump.Length)
            );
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
