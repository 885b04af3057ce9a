using Mn102.Scenarios;

namespace Mn102.Cli.Output;

/// <summary>
/// A bar on a terminal while scenarios run, and then their results, in an order that does not depend on which was
/// quickest.
/// </summary>
internal sealed class TestProgress
{
    private const int BarWidth = 30;
    private const string EraseLine = "\r\u001B[K";

    private readonly Terminal _terminal;
    private readonly int _total;
    private readonly bool _isLive;
    private int _done;
    private int _failed;

    public TestProgress(Terminal terminal, int total)
    {
        _terminal = terminal;
        _total = total;
        _isLive = total > 0 && terminal.IsInteractive();
        Draw();
    }

    public void Add(ScenarioResult result)
    {
        _done++;
        if (HasFailed(result))
            _failed++;
        Draw();
    }

    public void Finish(IReadOnlyList<ScenarioResult> results, IEnumerable<string> remarks)
    {
        if (_isLive)
            _terminal.Err.Write(EraseLine);
        foreach (var result in results.Where(result => result.Verdict != Verdict.Interrupted).OrderBy(HasFailed))
        {
            var word = result.Verdict switch
            {
                Verdict.Passed => "ok   ",
                Verdict.Failed => "FAIL ",
                _ => "ERROR",
            };
            _terminal.Print($"{word} {result.Scenario.Position}: {result.Scenario.Title}");
            foreach (var line in result.Report)
                _terminal.Print($"      {line}");
        }

        foreach (var remark in remarks)
            _terminal.Print(remark);
        var skipped = results.Count(result => result.Verdict == Verdict.Interrupted);
        _terminal.Print(
            $"{_total - _failed - skipped} passed, {_failed} failed{(skipped > 0 ? $", {skipped} not finished" : "")}"
        );
    }

    private static bool HasFailed(ScenarioResult result) => result.Verdict is Verdict.Failed or Verdict.Broken;

    private void Draw()
    {
        if (!_isLive)
            return;
        var bar = new string('#', BarWidth * _done / _total).PadRight(BarWidth, '.');
        _terminal.Err.Write($"{EraseLine}[{bar}] {_done} of {_total}{(_failed > 0 ? $", {_failed} failed" : "")}");
    }
}
