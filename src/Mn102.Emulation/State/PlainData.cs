using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mn102.Emulation.State;

/// <summary>
/// Plain data is what state may be made of: numbers, enums, strings, and arrays, collections, structs and classes of
/// those. It has no delegate, interface or pointer, so it can be copied and written to a file field by field, with no
/// code for each type.
/// </summary>
internal static class PlainData
{
    private const BindingFlags OwnFields =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;
    private const int ObjectBytes = 24;

    private static readonly ConcurrentDictionary<Type, Shape> Shapes = [];
    private static readonly Func<object, object> ShallowCopy = typeof(object)
        .GetMethod(nameof(MemberwiseClone), BindingFlags.Instance | BindingFlags.NonPublic)!
        .CreateDelegate<Func<object, object>>();

    public static bool IsScalar(Type type) => type.IsPrimitive || type.IsEnum || type == typeof(string);

    /// <summary>The instance fields of a type, by their names in the source without a leading underscore.</summary>
    public static OrderedDictionary<string, FieldInfo> FieldsOf(Type type) => ShapeOf(type).Fields;

    /// <summary>
    /// Why a snapshot cannot hold a state of this type, and what it can hold; null if the type is plain data.
    /// </summary>
    public static string? Objection(Type type)
    {
        if (FindImpurity(type) is not { } impurity)
            return null;
        return $"its state is not plain data ({impurity}); use numbers, enums, strings, and arrays, lists, queues, "
            + "stacks, sets, dictionaries, tuples, structs and classes of those";
    }

    /// <summary>The path to the first part of a type that is not plain data; null if all of it is.</summary>
    public static string? FindImpurity(Type type, HashSet<Type>? seen = null)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(nint) || type == typeof(nuint))
            return type.Name;
        if (IsScalar(type) || StateJson.IsWrittenAsText(type))
            return null;

        // A type may refer to itself.
        seen ??= [];
        if (!seen.Add(type))
            return null;

        // A key that is compared by identity would no longer be found after a copy.
        if (StateCollections.KeyTypeOf(type) is { } key && IsComparedByIdentity(key))
            return $"the key {key.Name}, which has no Equals";
        if ((type.IsArray ? type.GetElementType() : StateCollections.ItemTypeOf(type)) is { } item)
            return FindImpurity(item, seen);

        // A field of an abstract type could hold anything, and the private fields of .NET's types may change.
        var isPair = type.IsGenericType && type.GetGenericTypeDefinition() == typeof(KeyValuePair<,>);
        var isForeign =
            type.Namespace?.StartsWith("System", StringComparison.Ordinal) == true
            && !isPair
            && !type.IsAssignableTo(typeof(ITuple));
        if (isForeign || type.IsAbstract || type.IsPointer || type.IsAssignableTo(typeof(Delegate)))
            return type.Name;
        return FieldsOf(type)
            .Select(each => FindImpurity(each.Value.FieldType, seen) is { } inner ? $"{each.Key}: {inner}" : null)
            .FirstOrDefault(path => path is not null);
    }

    /// <summary>A copy that shares nothing changeable with the original. Adds its rough size to the count.</summary>
    public static object? Copy(object? value, Dictionary<object, object> copies, ref long bytes)
    {
        if (value is null or string)
            return value;
        if (copies.TryGetValue(value, out var known))
            return known;

        var type = value.GetType();
        var shape = ShapeOf(type);
        var copy = shape.IsList ? Activator.CreateInstance(type, value)! : ShallowCopy(value);
        if (!type.IsValueType)
            copies[value] = copy;
        bytes += ObjectBytes + (shape.Size * (long)(copy is ICollection items ? items.Count : 1));
        if (!shape.HoldsReferences)
            return copy;

        if (copy is IList list)
        {
            for (var i = 0; i < list.Count; i++)
                list[i] = Copy(list[i], copies, ref bytes);
        }

        foreach (var field in shape.DeepFields)
            field.SetValue(copy, Copy(field.GetValue(copy), copies, ref bytes));
        return copy;
    }

    private static bool IsComparedByIdentity(Type type) =>
        type.GetMethod(nameof(Equals), BindingFlags.Instance | BindingFlags.Public, [typeof(object)])?.DeclaringType
        == typeof(object);

    private static bool IsList(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(List<>);

    private static Shape ShapeOf(Type type) => Shapes.GetOrAdd(type, Measure);

    private static bool NeedsCopying(Type type) =>
        !IsScalar(type) && (!type.IsValueType || ShapeOf(type).HoldsReferences);

    private static int SizeOf(Type type) => type.IsValueType ? RuntimeHelpers.SizeOf(type.TypeHandle) : nint.Size;

    private static Shape Measure(Type type)
    {
        if (type.IsPrimitive || type.IsEnum)
            return new Shape([], [], HoldsReferences: false, SizeOf(type), IsList: false);

        var itemType = IsList(type) ? type.GenericTypeArguments[0] : type.GetElementType();
        if (itemType is not null)
            return new Shape([], [], NeedsCopying(itemType), SizeOf(itemType), IsList(type));

        OrderedDictionary<string, FieldInfo> fields = [];
        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            foreach (var field in owner.GetFields(OwnFields))
                fields.TryAdd(NameInSource(field), field);
        }

        FieldInfo[] deepFields = [.. fields.Values.Where(field => NeedsCopying(field.FieldType))];
        var size = fields.Values.Sum(field => SizeOf(field.FieldType));
        return new Shape(fields, deepFields, HoldsReferences: deepFields.Length > 0, size, IsList: false);
    }

    /// <summary>The compiler puts the name of a property in angle brackets to name its field.</summary>
    private static string NameInSource(FieldInfo field) =>
        field.Name.StartsWith('<') ? field.Name[1..field.Name.IndexOf('>')] : field.Name.TrimStart('_');

    /// <summary>
    /// What copying needs to know of a type. The deep fields are those that a shallow copy would share with the
    /// original. For an array or a list, the size is that of one item.
    /// </summary>
    private sealed record Shape(
        OrderedDictionary<string, FieldInfo> Fields,
        FieldInfo[] DeepFields,
        bool HoldsReferences,
        int Size,
        bool IsList
    );
}
