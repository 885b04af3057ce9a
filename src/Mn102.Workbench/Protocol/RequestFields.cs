using System.Runtime.CompilerServices;
using System.Text.Json;
using Mn102.Debugging;
using Mn102.Debugging.Errors;

namespace Mn102.Workbench.Protocol;

/// <summary>
/// The base of what a page sends. Each public property of a derived record is a field of the JSON, under the same name
/// in camel case. A field is read and checked only when its property is used, so one that a request does not need can
/// do no harm. A bad field throws a <see cref="DebugException"/> that names it.
/// </summary>
internal abstract record RequestFields
{
    private JsonFields _json;

    public static T Read<T>(JsonFields json)
        where T : RequestFields, new() => new() { _json = json };

    /// <summary>Reads the same message as another record.</summary>
    protected T ReadAs<T>()
        where T : RequestFields, new() => Read<T>(_json);

    protected bool Has(string property) => _json.Has(JsonName(property));

    protected string RequiredText([CallerMemberName] string property = "") => _json.RequiredText(JsonName(property));

    protected string? OptionalText([CallerMemberName] string property = "") => _json.Text(JsonName(property));

    protected List<string> Texts([CallerMemberName] string property = "") => _json.Texts(JsonName(property));

    protected bool? OptionalFlag([CallerMemberName] string property = "") => _json.Flag(JsonName(property));

    protected long? OptionalNumber([CallerMemberName] string property = "") => _json.Number(JsonName(property));

    protected int Number(int min, int max, [CallerMemberName] string property = "") =>
        _json.Number(JsonName(property), min, max);

    protected UncheckedNumber Unchecked([CallerMemberName] string property = "") => new(_json, JsonName(property));

    private static string JsonName(string property) => JsonNamingPolicy.CamelCase.ConvertName(property);
}

/// <summary>A request that changes something. Its result is null.</summary>
internal abstract record PageCommand : RequestFields;

/// <summary>A request that changes nothing.</summary>
/// <typeparam name="TView">Its result.</typeparam>
internal abstract record PageQuery<TView> : RequestFields;

/// <summary>A field whose limits depend on the machine, so that its user has to give them.</summary>
internal readonly struct UncheckedNumber(JsonFields json, string name)
{
    public int Within(int min, int max) => json.Number(name, min, max);
}

/// <summary>The name by which a page asks for a command or a query.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class RequestNameAttribute(string name) : Attribute
{
    public string Name => name;
}
