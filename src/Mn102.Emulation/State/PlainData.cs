using System.Collections;
using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace Mn102.Emulation.State;

/// <summary>
/// What state may be made of: numbers, enums, strings, and arrays, collections, structs and classes of those.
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

    /// <summary>By the names that they have in the source, without any underscore in front.</summary>
    public static OrderedDictionary<string, FieldInfo> FieldsOf(Type type) => ShapeOf(type).Fields;

    /// <summary>
    /// Why a snapshot cannot hold a state of this type, and what it can hold; null if the type is plain data.
    /// </summary>
    public static string? Objection(Type type) =>
        FindImpurity(type) is { } impurity
            ? $"its state is not plain data ({impurity}); use numbers, enums, strings, and arrays, lists, queues, stacks, sets, "
                + "dictionaries, tuples, structs and classes of those"
            : null;

    /// <summary>The path to the first part of a type that is not plain data; null if all of it is.</summary>
    public static string? FindImpurity(Type type, HashSet<Type>? seen = null)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        if (type == typeof(nint) || type == typeof(nuint))
            return type.Name;
        if (IsScalar(type) || StateJson.IsWrittenAsText(type) || !(seen ??= []).Add(type))
            return null;

        // A copy of such a key would be another key.
        if (StateCollections.KeyTypeOf(type) is { } key && IsComparedByIdentity(key))
            return $"the key {key.Name}, which has no Equals";
        if ((type.IsArray ? type.GetElementType() : StateCollections.ItemTypeOf(type)) is { } item)
            return FindImpurity(item, seen);

        // A field must hold just what its type says, and the framework's other types are not ours to take apart.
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
            return new Shape([], [], false, SizeOf(type), false);
        if ((type.GetElementType() ?? (IsList(type) ? type.GenericTypeArguments[0] : null)) is { } item)
            return new Shape([], [], NeedsCopying(item), SizeOf(item), !type.IsArray);

        OrderedDictionary<string, FieldInfo> fields = [];
        for (var owner = type; owner is not null; owner = owner.BaseType)
        {
            foreach (var field in owner.GetFields(OwnFields))
            {
                fields.TryAdd(
                    field.Name is ['<', ..] ? field.Name[1..field.Name.IndexOf('>')] : field.Name.TrimStart('_'),
                    field
                );
            }
        }

        FieldInfo[] deep = [.. fields.Values.Where(field => NeedsCopying(field.FieldType))];
        return new Shape(
            fields,
            deep,
            deep.Length > 0,
            fields.Values.Sum(field => SizeOf(field.FieldType)),
            IsList: false
        );
    }

    /// <summary>For an array or list, the size is that of an item.</summary>
    private sealed record Shape(
        OrderedDictionary<string, FieldInfo> Fields,
        FieldInfo[] DeepFields,
        bool HoldsReferences,
        int Size,
        bool IsList
    );
}
