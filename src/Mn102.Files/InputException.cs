namespace Mn102.Hardware.Input;

/// <summary>
/// A file or value from the user cannot be used. The message is one line that names the place and the cause.
/// </summary>
public sealed class InputException : Exception
{
    internal InputException(string place, string cause)
        : base($"{place}: {cause}") { }

    internal InputException(string file, int line, string cause)
        : this($"{file}:{line}", cause) { }
}
