using System.Collections;
using System.Reflection;

namespace Mn102.Emulation.State;

/// <summary>The framework's collections that a state may hold. Each is saved as the list of its items.</summary>
internal static class StateCollections
{
    private static readonly Type[] Sequences = [typeof(List<>), typeof(Queue<>), typeof(Stack<>), typeof(LinkedList<>)];

    private static readonly Type[] Keyed =
    [
        typeof(HashSet<>),
        typeof(SortedSet<>),
        typeof(Dictionary<,>),
        typeof(OrderedDictionary<,>),
        typeof(SortedDictionary<,>),
        typeof(SortedList<,>),
    ];

    /// <summary>The type of the items, which for a dictionary are pairs; null if it is no such collection.</summary>
    public static Type? ItemTypeOf(Type type)
    {
        if (!IsOneOf(type, Sequences) && !IsOneOf(type, Keyed))
            return null;
        return type.GenericTypeArguments is [var only]
            ? only
            : typeof(KeyValuePair<,>).MakeGenericType(type.GenericTypeArguments);
    }

    public static Type? KeyTypeOf(Type type) => IsOneOf(type, Keyed) ? type.GenericTypeArguments[0] : null;

    /// <param name="type">One that has an item type.</param>
    /// <param name="items">In the order that the saved collection gave them.</param>
    /// <param name="initial">
    /// The collection as the state's constructor makes it, which tells how keys are compared.
    /// </param>
    public static object Create(Type type, Array items, object? initial)
    {
        // A stack gives its items from the top.
        if (type.GetGenericTypeDefinition() == typeof(Stack<>))
            Array.Reverse(items);
        if (KeyTypeOf(type) is null)
            return Activator.CreateInstance(type, [items])!;

        var comparer = type.GetProperty("Comparer")!;
        var collection = type.GetConstructor([comparer.PropertyType])!
            .Invoke([initial is null ? null : comparer.GetValue(initial)]);
        var add = typeof(ICollection<>).MakeGenericType(ItemTypeOf(type)!).GetMethod(nameof(IList.Add))!;
        foreach (var item in items)
            add.Invoke(collection, BindingFlags.DoNotWrapExceptions, null, [item], null);
        return collection;
    }

    private static bool IsOneOf(Type type, Type[] definitions) =>
        type.IsGenericType && definitions.Contains(type.GetGenericTypeDefinition());
}
