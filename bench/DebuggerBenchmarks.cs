using System.Diagnostics;

namespace Mn102.Bench;

internal static class DebuggerBenchmarks
{
    private const string Done = "--done--";
    private const int Steps = 21;

    /// <summary>Types at <c>mn102 debug</c> through a pipe, and times each answer.</summary>
    public static void Run(Rig _)
    {
        var captions = Path.Combine(Rig.Root, "firmware", "tv", "programme.scc");
        var start = new ProcessStartInfo(
            Rig.Executable,
            ["debug", "demo", "--captions", captions, "--remote", "menu@595s"]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
        };
        using var debugger = Process.Start(start)!;
        double Milliseconds(string command)
        {
            var clock = Stopwatch.StartNew();
            debugger.StandardInput.WriteLine($"{command}\necho {Done}");
            string answer;
            do
            {
                answer = debugger.StandardOutput.ReadLine()
                    ?? throw new InvalidOperationException($"'{command}' ended the debugger");
            } while (answer != Done);

            return clock.Elapsed.TotalMilliseconds;
        }

        void Row(string what, string command, int times)
        {
            var all = Enumerable.Range(0, times).Select(_ => Milliseconds(command)).Order().ToList();
            debugger.Refresh();
            Rig.Row(what, $"{all[times / 2]:F1}", $"{all[^1]:F1}", $"{debugger.PeakWorkingSet64 >> 20}");
        }

        Rig.Table("The TV firmware in `mn102 debug`", "Median ms", "Worst ms", "Peak MB");
        Milliseconds("info time");
        Row("Ten emulated minutes", "continue 600s", times: 1);
        Row("Then a step back by instruction", "reverse-stepi", Steps);
        Row("A step back by line, over calls", "reverse-next", Steps);
        Row("A field back", "reverse-field", Steps);
        Row("A jump to 30 s", "goto 30s", times: 1);
        debugger.StandardInput.Close();
        debugger.WaitForExit();
    }
}
