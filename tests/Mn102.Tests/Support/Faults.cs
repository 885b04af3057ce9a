namespace Mn102.Tests.Support;

internal static class Faults
{
    /// <summary>Unlike <c>Assert.Empty</c>, it shows every fault in full, one to a line.</summary>
    public static void AssertNone<T>(IEnumerable<T> faults)
    {
        var lines = faults.Select(fault => $"\n{fault}").Distinct().ToList();
        Assert.True(lines.Count == 0, $"{lines.Count} found:{string.Concat(lines)}");
    }
}
