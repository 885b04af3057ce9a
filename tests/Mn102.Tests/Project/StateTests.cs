using System.Reflection;
using System.Text;
using System.Text.Json;
using Mn102.Emulation;
using Mn102.Emulation.Board;
using Mn102.Emulation.Peripherals;
using Mn102.Emulation.Peripherals.Timers;
using Mn102.Emulation.Snapshots;
using Mn102.Emulation.State;
using Mn102.Hardware;

namespace Mn102.Tests.Project;

/// <summary>The rules that keep resets, checkpoints and snapshot files complete.</summary>
public class StateTests
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private static readonly Type[] EmulatorTypes =
    [
        .. typeof(Machine).Assembly.GetTypes().Where(type => !type.IsAbstract),
    ];

    private static readonly Type[] Peripherals =
    [
        .. EmulatorTypes.Where(type => type.IsSubclassOf(typeof(Peripheral))),
    ];

    [Fact]
    public void A_peripheral_changes_nothing_outside_its_state()
    {
        Assert.NotEmpty(Peripherals);
        Faults.AssertNone(
            from type in Peripherals
            from field in type.GetFields(OwnFields)
            where !field.IsInitOnly && type.GetEvent(field.Name) is null
            select $"{type.Name}.{field.Name}"
        );
    }

    [Fact]
    public void All_that_is_saved_is_plain_data() =>
        Assert.All(SavedRoots(), type => Assert.Null(PlainData.FindImpurity(type)));

    [Fact]
    public void Every_saved_field_and_enum_member_declares_its_name()
    {
        HashSet<Type> types = [];
        foreach (var root in SavedRoots())
            AddWithParts(root, types);
        var fields = types.Where(IsOurs).SelectMany(type => SavedNames.FieldsOf(type).Values).ToList();

        Assert.Contains(fields, field => field.DeclaringType == typeof(Timer8State));
        Faults.AssertNone(
            from field in fields
            where !field.IsDefined(typeof(SavedAsAttribute))
            select $"{field.DeclaringType!.Name}.{field.Name} needs [SavedAs(\"...\")]"
        );
    }

    [Fact]
    public void A_renamed_field_is_written_and_read_under_its_declared_name()
    {
        const string Json = """{"Old":7,"OldModes":"OldFirst, OldSecond"}""";
        using var written = new MemoryStream();

        var state = (Renamed)StateJson.Read(JsonElement.Parse(Json), typeof(Renamed), initial: null)!;
        using (var writer = new Utf8JsonWriter(written))
            StateJson.Write(writer, state);

        Assert.Equal(new Renamed(7, RenamedModes.First | RenamedModes.Second), state);
        Assert.Equal(Json, Encoding.UTF8.GetString(written.ToArray()));
    }

    /// <summary>The types of the slots of both kinds of machine, and the state of every block and part.</summary>
    private static IEnumerable<Type> SavedRoots()
    {
        var image = Machine.FromState(File.ReadAllBytes(Repository.Data("snapshots", "format-2.state"))).Image;
        var slots = new[] { ChipModel.Mn102H75K, ChipModel.Core }.SelectMany(chip =>
            new Machine(image, new MachineOptions { Chip = chip }).States.Slots
        );
        var parts = EmulatorTypes.Where(type => type.IsSubclassOf(typeof(BoardPart)));
        return
        [
            .. slots.Select(slot => slot.Type),
            .. parts.SelectMany(StateOfPart),
            typeof(MachineIdentity),
            typeof(SavedProgramme),
        ];
    }

    private static Type[] StateOfPart(Type? part)
    {
        if (part is null)
            return [];
        var hasState = part.IsGenericType && part.GetGenericTypeDefinition() == typeof(BoardPart<>);
        return hasState ? part.GenericTypeArguments : StateOfPart(part.BaseType);
    }

    private static bool IsOurs(Type type) =>
        !type.IsArray && type.Namespace!.StartsWith("Mn102", StringComparison.Ordinal);

    private static void AddWithParts(Type type, HashSet<Type> types)
    {
        if (!types.Add(type))
            return;
        var parts = type.IsArray ? [type.GetElementType()!] : type.GenericTypeArguments;
        if (IsOurs(type))
            parts = [.. SavedNames.FieldsOf(type).Values.Select(field => field.FieldType)];
        foreach (var part in parts)
            AddWithParts(part, types);
    }

    [Flags]
    private enum RenamedModes
    {
        [SavedAs("OldFirst")]
        First = 1,

        [SavedAs("OldSecond")]
        Second = 2,
    }

    private sealed record Renamed([field: SavedAs("Old")] int Count, [field: SavedAs("OldModes")] RenamedModes Modes);
}
