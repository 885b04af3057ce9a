using System.Text;
using System.Xml;
using System.Xml.Linq;

namespace Mn102.Scenarios;

/// <summary>
/// Results in the XML that CI servers read: a suite for each file, a case for each scenario. It keeps to the strictest
/// schema in common use, junit-10.xsd of Jenkins' xUnit plugin.
/// </summary>
internal static class JUnitReport
{
    public static byte[] Write(IReadOnlyList<ScenarioResult> results)
    {
        var root = new XElement(
            "testsuites",
            Totals(results),
            from result in results
            group result by result.Scenario.Position.File into file
            select Suite(Escaped(file.Key), [.. file])
        );
        return Encoding.UTF8.GetBytes($"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root}\n");
    }

    private static XElement Suite(string file, IReadOnlyList<ScenarioResult> results) =>
        new(
            "testsuite",
            new XAttribute("name", file),
            new XAttribute("file", file),
            Totals(results),
            new XAttribute("skipped", results.Count(result => result.Verdict == Verdict.Interrupted)),
            results.Select(Case)
        );

    private static XAttribute[] Totals(IReadOnlyList<ScenarioResult> results) =>
        [
            new("tests", results.Count),
            new("failures", results.Count(result => result.Verdict == Verdict.Failed)),
            new("errors", results.Count(result => result.Verdict == Verdict.Broken)),
            new("time", Math.Round((decimal)results.Sum(result => result.HostTime.TotalSeconds), 3)),
        ];

    private static XElement Case(ScenarioResult result)
    {
        var position = result.Scenario.Position;
        var details = string.Join('\n', result.Report.Select(Escaped));
        return new XElement(
            "testcase",
            new XAttribute("name", Escaped(result.Scenario.Title)),
            new XAttribute("classname", Escaped(position.File)),
            new XAttribute("time", Math.Round((decimal)result.HostTime.TotalSeconds, 3)),
            result.Verdict switch
            {
                Verdict.Passed => null,
                Verdict.Interrupted => new XElement("skipped", new XAttribute("message", "interrupted")),
                _ => new XElement(
                    result.Verdict == Verdict.Failed ? "failure" : "error",
                    new XAttribute("message", Escaped(result.Report[0])),
                    details
                ),
            },
            new XElement("system-out", Escaped(position.ToString()))
        );
    }

    /// <summary>XML has no way to write most control characters.</summary>
    private static string Escaped(string text) => string.Concat(text.EnumerateRunes().Select(Escaped));

    private static string Escaped(Rune rune) =>
        !rune.IsBmp || XmlConvert.IsXmlChar((char)rune.Value) ? rune.ToString() : $"\\u{rune.Value:X4}";
}
