using Mn102.Emulation.State;

namespace Mn102.Emulation.Board;

/// <summary>
/// Something soldered next to the chip. It sees pins and time, never registers, and a reset of the chip does not reach
/// it.
/// </summary>
public abstract class BoardPart
{
    /// <summary>Its name on the board.</summary>
    public string Name { get; internal set; } = "";

    internal BoardContext Context { get; set; } = null!;

    /// <summary>Text such as " of 256 bytes". A snapshot fits only a part with the same name and identity.</summary>
    internal virtual string Identity => "";

    internal virtual Type? StateType => null;

    internal virtual void AddStateTo(StateCatalog states) => Context.AddStateTo(states, $"part/{Name}");

    /// <summary>Called once, at power-on. Connect every pin and create every timer here.</summary>
    protected internal abstract void Attach(BoardContext board);
}

/// <summary>A part with state, which snapshots save and restore.</summary>
/// <typeparam name="TState">
/// Plain data, so that a snapshot can hold it: fields that are numbers, enums, strings, or arrays, lists, queues,
/// stacks, sets, dictionaries and classes of those.
/// </typeparam>
public abstract class BoardPart<TState> : BoardPart
    where TState : class, new()
{
    /// <summary>
    /// Everything in the part that changes. Loading a snapshot replaces it, so keep no other reference to it.
    /// </summary>
    protected TState State { get; private set; } = new();

    internal override Type StateType => typeof(TState);

    internal override void AddStateTo(StateCatalog states)
    {
        states.Add($"part/{Name}", () => State, state => State = state);
        base.AddStateTo(states);
    }
}
