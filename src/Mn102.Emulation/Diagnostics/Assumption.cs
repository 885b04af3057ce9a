namespace Mn102.Emulation.Diagnostics;

/// <summary>A behaviour that no surviving page of the manual states. A run lists the ones it met by name.</summary>
internal class Assumption(string name, string statement)
{
    public string Name => name;

    public string Statement => statement;
}

/// <summary>An assumption that comes down to a value. The model takes the value from here and nowhere else.</summary>
internal sealed class Assumption<T>(string name, T value, string statement) : Assumption(name, statement)
{
    public T Value => value;
}
