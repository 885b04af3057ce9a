using System.Reflection;
using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using Mn102.Emulation.Time;
using Mn102.Workbench.Protocol;

namespace Mn102.Tests.Workbench;

/// <summary>
/// Writes the text of Page/protocol.js. It starts from the requests and the server's messages, and gives a JSDoc type
/// to each record and enum that they reach, under its C# name and with its summary.
/// </summary>
internal sealed partial class ProtocolScript
{
    private const string Header = """
        // The text messages of the socket. Times are ticks since power-on, and bytes are sent as Base64.
        // Generated from the records in src/Mn102.Workbench/Protocol: change those, and run ProtocolTests with
        // MN102_UPDATE_DOCS=1.
        """;

    private static readonly Assembly Workbench = typeof(RequestFields).Assembly;
    private static readonly Type[] Numbers =
    [
        typeof(byte),
        typeof(int),
        typeof(long),
        typeof(double),
        typeof(UncheckedNumber),
    ];

    private readonly XDocument _comments = XDocument.Load(Path.ChangeExtension(Workbench.Location, ".xml"));
    private readonly NullabilityInfoContext _nullability = new();
    private readonly HashSet<Type> _named = [];
    private readonly Queue<Type> _undefined = [];

    /// <summary>The record of each request, by its name.</summary>
    public static SortedDictionary<string, Type> Requests { get; } = FindRequests();

    public static string Generate() => new ProtocolScript().Write();

    private static SortedDictionary<string, Type> FindRequests()
    {
        var requests = new SortedDictionary<string, Type>(StringComparer.Ordinal);
        foreach (var type in Workbench.GetTypes())
        {
            if (type.GetCustomAttribute<RequestNameAttribute>() is { } attribute)
                requests.Add(attribute.Name, type);
        }

        return requests;
    }

    private static string Comment(IEnumerable<string> lines) =>
        $"/**\n{string.Concat(lines.Select(line => $" * {line}\n"))} */";

    private static IEnumerable<string> Wrap(string text) => LineOfWords().Matches(text).Select(line => line.Value);

    private static string CamelCase(string name) => JsonNamingPolicy.CamelCase.ConvertName(name);

    /// <summary>Requests spell a member as C# does. The server's own enums have a converter that decides.</summary>
    private static IEnumerable<string> MembersOf(Type enumeration) =>
        from value in Enum.GetValues(enumeration).Cast<Enum>()
        select enumeration.Assembly == Workbench
            ? JsonSerializer.Serialize(value, enumeration, ProtocolJson.Options).Replace('"', '\'')
            : $"'{value}'";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    /// <summary>As many words as fit on a line of a comment.</summary>
    [GeneratedRegex(@"\S.{0,115}(?= |$)")]
    private static partial Regex LineOfWords();

    private string Write()
    {
        List<string> parts =
        [
            Header,
            $"export const ticksPerSecond = {Ticks.PerSecond};",
            QueryTable(),
            CommandTable(),
        ];
        _undefined.Enqueue(typeof(RequestHeader));
        _undefined.Enqueue(typeof(ServerMessage));
        while (_undefined.TryDequeue(out var type))
            parts.Add(Comment([.. SummaryOf(type), .. DefinitionOf(type)]));
        return string.Join("\n\n", parts) + "\n";
    }

    private string QueryTable()
    {
        var rows =
            from request in Requests
            where !request.Value.IsSubclassOf(typeof(PageCommand))
            let view = request.Value.BaseType!.GenericTypeArguments[0]
            select $"@property {{{{query: {NameOf(request.Value)}, view: {NameOf(view)}}}}} {request.Key}";
        return Comment(["The requests that change nothing, by name.", "@typedef {object} Queries", .. rows]);
    }

    private string CommandTable()
    {
        var rows =
            from request in Requests
            where request.Value.IsSubclassOf(typeof(PageCommand))
            select $"@property {{{NameOf(request.Value)}}} {request.Key}";
        return Comment(["The requests that change something, by name.", "@typedef {object} Commands", .. rows]);
    }

    /// <summary>Also sees to it that the type gets its definition.</summary>
    private string NameOf(Type type)
    {
        Assert.True(type.IsEnum || type.Namespace == typeof(RequestFields).Namespace, $"{type} is not in the protocol");
        if (_named.Add(type))
            _undefined.Enqueue(type);
        return type.Name;
    }

    private IEnumerable<string> SummaryOf(Type type)
    {
        var member = _comments
            .Descendants("member")
            .FirstOrDefault(each => each.Attribute("name")?.Value == $"T:{type}");
        var summary = Spaces().Replace(member?.Element("summary")?.Value ?? "", " ").Trim();
        return Wrap(summary);
    }

    private IEnumerable<string> DefinitionOf(Type type)
    {
        IEnumerable<string> Union(IEnumerable<string> choices) =>
            Wrap($"@typedef {{{string.Join(" | ", choices)}}} {type.Name}");
        if (type.IsEnum)
            return Union(MembersOf(type));
        if (type.IsAbstract)
            return Union(Workbench.GetTypes().Where(each => each.BaseType == type).Select(NameOf));

        var properties = type.GetProperties(BindingFlags.Public | BindingFlags.Instance);

        // A request whose only property is a record of fields, such as a location, has those fields as its own.
        return properties switch
        {
            [] => Union(["Record<string, never>"]),
            [var only] when only.PropertyType.IsSubclassOf(typeof(RequestFields)) => Union([NameOf(only.PropertyType)]),
            _ => [$"@typedef {{object}} {type.Name}", .. properties.OrderBy(each => each.MetadataToken).Select(LineOf)],
        };
    }

    private string LineOf(PropertyInfo property) =>
        $"@property {{{TypeOf(_nullability.Create(property))}}} {CamelCase(property.Name)}";

    private string TypeOf(NullabilityInfo info)
    {
        var name = NonNullTypeOf(Nullable.GetUnderlyingType(info.Type) ?? info.Type, info.GenericTypeArguments);
        return info.ReadState == NullabilityState.Nullable ? $"{name} | null" : name;
    }

    private string NonNullTypeOf(Type type, NullabilityInfo[] arguments)
    {
        var generic = type.IsGenericType ? type.GetGenericTypeDefinition() : null;
        if (generic == typeof(IReadOnlyList<>))
            return $"Array<{TypeOf(arguments[0])}>";
        if (generic == typeof(IReadOnlyDictionary<,>))
            return $"Record<{TypeOf(arguments[0])}, {TypeOf(arguments[1])}>";
        if (type == typeof(string) || type == typeof(byte[]))
            return "string";
        if (type == typeof(bool))
            return "boolean";
        if (type == typeof(object))
            return "unknown";
        return Numbers.Contains(type) ? "number" : NameOf(type);
    }
}
