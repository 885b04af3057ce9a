using Mn102.Debugging.Code;
using Mn102.Debugging.Tracking;
using Mn102.Hardware.Instructions;
using Mn102.Images.Contents;

namespace Mn102.Debugging.Analysis;

/// <summary>
/// Charges the cycles of one run to the functions that spent them. A function is any address that was called, and is
/// named by its label.
/// </summary>
internal sealed class Profiler(CallNode root, ProgramMap map, int startAddress)
{
    /// <summary>
    /// Deeper calls are charged to the call at this depth, so that recursion cannot make the tree endless.
    /// </summary>
    private const int MaxDepth = 128;

    /// <summary>
    /// The frames of the call stack as last seen, outermost first, each with the node that its calls hang from.
    /// </summary>
    private readonly List<(Frame Frame, CallNode Node)> _stack = [];
    private CallNode? _outermost;

    // The last lookup, which most instructions repeat.
    private Frame? _lastFrame;
    private Symbol? _lastFunction;
    private CallNode? _lastNode;

    public void Add(in CpuStep step)
    {
        NodeOf(step.IsInterruptEntry ? step.To : step.From).Cycles += step.Cycles;
        if (step.IsInterruptEntry || step.Operation == Operation.Call)
            NodeOf(step.To.Frame).Calls++;
    }

    private string NameOf(int address) => map.Near(address) ?? $"0x{address:X6}";

    /// <summary>
    /// A compiled function that is jumped to, not called, shows as a child of the one that was called.
    /// </summary>
    private CallNode NodeOf(Position position)
    {
        var function = map.FunctionAt(position.Pc);
        if (
            _lastNode is not null
            && ReferenceEquals(_lastFrame, position.Frame)
            && ReferenceEquals(_lastFunction, function)
        )
        {
            return _lastNode;
        }
        var node = Within(NodeOf(position.Frame), function);
        _lastFrame = position.Frame;
        _lastFunction = function;
        _lastNode = node;
        return node;
    }

    private static CallNode Within(CallNode node, Symbol? function) =>
        function is null || function.Name == node.Name ? node : node.Child(function.Name);

    private CallNode NodeOf(Frame? frame)
    {
        while (frame?.Depth > MaxDepth)
            frame = frame.Outer;
        if (frame is null)
        {
            _outermost ??= root.Child(NameOf(startAddress));
            return _outermost;
        }

        if (_stack.Count >= frame.Depth && ReferenceEquals(_stack[frame.Depth - 1].Frame, frame))
            return _stack[frame.Depth - 1].Node;

        // An interrupt has nothing to do with the code that it interrupts, so it starts a tree of its own.
        var caller = NodeOf(frame.Outer);
        var node = frame.Interrupt is { } group
            ? root.Child($"[{group} interrupt]")
            : Within(caller, map.FunctionAt(frame.Site)).Child(NameOf(frame.Entry));
        _stack.RemoveRange(frame.Depth - 1, _stack.Count - frame.Depth + 1);
        _stack.Add((frame, node));
        return node;
    }
}
