namespace Mn102.Emulation.State;

/// <summary>
/// The name of a field or an enum member in snapshot files. The name is part of the file format and must never change;
/// the field itself can be renamed freely. A test requires one wherever this project's state is saved. In the state of
/// a library user's part, a field goes by its own name.
/// </summary>
[AttributeUsage(AttributeTargets.Field)]
internal sealed class SavedAsAttribute(string name) : Attribute
{
    public string Name => name;
}
