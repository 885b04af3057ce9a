namespace Mn102.Bench;

internal static class TvBenchmarks
{
    public static void Run(Rig rig)
    {
        var film = Path.Combine(Rig.Root, "..", "shared", "samples", "captions", "tos.scc");
        var captions = File.Exists(film) ? film : Path.Combine(Rig.Root, "firmware", "tv", "programme.scc");
        var picture = Path.Combine(Rig.Root, "firmware", "tv", "programme.png");
        var noisy = rig.Write("noisy.yaml", ["base: reference-tv", "parts:", "  video: { type: video, noise: 4 }"]);
        string[] keepMenuOpen = ["--remote", "menu@0.1s", "--remote", "down@0.5s+600s"];

        Rig.Table(
            $"`mn102 demo --captions {Path.GetFileName(captions)}`",
            "Emulated seconds",
            "Host seconds",
            "Times real time",
            "MB"
        );
        void Measure(string name, int seconds, string[] options, int runs = 3)
        {
            var run = Rig.Measure(
                ["demo", "--captions", captions, "--for", $"{seconds}s", "--json", .. options],
                by: each => each["hostSeconds"],
                runs: runs
            );
            Rig.Row(
                name,
                $"{seconds}",
                $"{run["hostSeconds"]:F2}",
                $"{seconds / run["hostSeconds"]:F0}",
                $"{run.Megabytes:F0}"
            );
        }

        Measure("As it is", 600, []);
        Measure("Ten times as long", 6000, [], runs: 1);
        Measure("Over a PNG, with 4 IRE of noise", 600, ["--video", picture, "--board", noisy]);
        Measure("Every field drawn", 600, ["--draw-every-field"]);
        Measure("Every field drawn, moving through the menu", 600, ["--draw-every-field", .. keepMenuOpen], runs: 1);
    }
}
