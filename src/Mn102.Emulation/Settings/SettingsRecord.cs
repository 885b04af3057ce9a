namespace Mn102.Emulation.Settings;

/// <summary>
/// The base of every record that is read from a YAML mapping: a board, a part, a scenario, a step. The record is the
/// only definition of its format. The reader and its error messages, the JSON Schema and the tables in the docs are all
/// derived from it by reflection.
/// <para>
/// A property with a <c>[Description]</c> is a <i>key</i>. Its name in YAML is the property's name in kebab case, so
/// <c>WriteTime</c> is <c>write-time</c>, and renaming the property breaks users' files. A <c>required</c> property
/// must be given, and the initializer of any other is its default. An abstract record with a
/// <see cref="ChosenByAttribute"/> stands for a choice among its subclasses, which are called its <i>kinds</i>.
/// </para>
/// </summary>
internal abstract record SettingsRecord
{
    /// <summary>Where the mapping begins, for error messages and for paths that are relative to its file.</summary>
    public FilePosition Position { get; init; }

    /// <summary>
    /// The files that are named by keys whose type is not <see cref="FileName"/>, as they are written.
    /// </summary>
    public virtual IEnumerable<string> OtherFiles => [];

    /// <summary>Called once all keys are read. It refuses values that are each legal but do not go together.</summary>
    public virtual void Check() { }
}
