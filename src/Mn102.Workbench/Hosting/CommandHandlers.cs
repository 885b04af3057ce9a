using System.Diagnostics;
using System.Text;
using Mn102.Debugging;
using Mn102.Debugging.Breakpoints;
using Mn102.Debugging.Errors;
using Mn102.Emulation.Board.Parts;
using Mn102.Workbench.Protocol;
using Mn102.Workbench.Views;

namespace Mn102.Workbench.Hosting;

/// <summary>The commands that take more than a line of <see cref="RequestDispatcher"/>.</summary>
internal sealed class CommandHandlers(DebugSession session)
{
    /// <summary>The location as it would be typed in the debugger.</summary>
    public string TextOf(CodeLocation location) =>
        location switch
        {
            LineLocation line => $"{session.Debuggee.SourceFileAt(line.File)}:{line.Line}",
            AddressLocation address => $"0x{address.Address:X6}",
            _ => throw new UnreachableException(),
        };

    public void SendText(SendTextCommand command)
    {
        var name = command.Terminal;
        var text = command.Text;
        var uart = session.Debuggee.Machine.Parts.OfType<UartTerminal>().FirstOrDefault(part => part.Name == name);
        if (uart is null)
            throw new DebugException($"the board has no terminal '{name}'");
        if (text.Any(letter => letter > byte.MaxValue))
            throw new DebugException("the terminal sends only Latin-1, a byte for each letter");
        if (uart.Backlog + text.Length > Limits.UnsentBytes)
            throw new DebugException($"no more than {Limits.UnsentBytes} bytes can wait to be sent");
        session.Apply(() => uart.Send(Encoding.Latin1.GetBytes(text)));
    }

    public void ToggleBreakpoint(ToggleBreakpointCommand command)
    {
        var location = TextOf(command.Location);
        var addresses = BreakpointBinder.Locate(location, session.Debuggee);
        bool IsThere(Breakpoint other) => other.Problem is null && other.Addresses.Intersect(addresses).Any();
        Toggle(new Breakpoint(BreakKind.Code, location), IsThere);
    }

    public void ToggleWatchpoint(ToggleWatchpointCommand command)
    {
        var range = BreakpointBinder.RangeOf(command.Target, length: null, session.Debuggee);
        bool IsThere(Breakpoint other) => other.Kind == BreakKind.Write && other.Range == range;
        Toggle(new Breakpoint(BreakKind.Write, command.Target), IsThere);
    }

    public void EnableBreakpoint(EnableBreakpointCommand command)
    {
        FindBreakpoint(command.Breakpoint).IsEnabled = command.IsEnabled;
        session.Breakpoints.Arm();
    }

    public void DeleteBreakpoint(DeleteBreakpointCommand command) =>
        session.Breakpoints.Remove(FindBreakpoint(command.Breakpoint).Equals);

    /// <summary>
    /// Removes the user's breakpoints that are in the same place, or adds this one if there are none.
    /// </summary>
    private void Toggle(Breakpoint added, Func<Breakpoint, bool> isInSamePlace)
    {
        var breakpoints = session.Breakpoints;
        if (breakpoints.All.Any(each => each.Id > 0 && isInSamePlace(each)))
        {
            breakpoints.Remove(each => each.Id > 0 && isInSamePlace(each));
            return;
        }

        Limits.CheckRoomIn(breakpoints);
        breakpoints.Add(added);
    }

    private Breakpoint FindBreakpoint(int id) =>
        session.Breakpoints.All.FirstOrDefault(each => each.Id == id)
        ?? throw new DebugException($"there is no breakpoint {id}");
}
