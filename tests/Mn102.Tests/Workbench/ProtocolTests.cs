using Mn102.Workbench.Hosting;

namespace Mn102.Tests.Workbench;

/// <summary>Page/protocol.js is written from the records. Run with MN102_UPDATE_DOCS=1 to rewrite it.</summary>
public class ProtocolTests
{
    [Fact]
    public void The_types_of_the_page_are_current()
    {
        var path = Path.Combine(Repository.Root, "src", "Mn102.Workbench", "Page", "protocol.js");
        var expected = ProtocolScript.Generate();

        GeneratedFile.AssertCurrent(path, expected);
    }

    [Fact]
    public void Every_request_has_a_handler()
    {
        using var bench = new LiveMachineBench(Firmware.Of("nop"));

        Assert.Equal(ProtocolScript.Requests.Keys.Order(), new RequestDispatcher(bench.Live).Names.Order());
    }
}
