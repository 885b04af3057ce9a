using Mn102.Bench;

OrderedDictionary<string, Action<Rig>> groups = new()
{
    ["engines"] = EngineBenchmarks.Run,
    ["assembler"] = AssemblerBenchmarks.Run,
    ["peripherals"] = PeripheralBenchmarks.Run,
    ["tv"] = TvBenchmarks.Run,
    ["debugger"] = DebuggerBenchmarks.Run,
    ["workbench"] = WorkbenchBenchmarks.Run,
};
if (args.Except(groups.Keys).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine($"There is no group '{unknown}'. The groups are: {string.Join(", ", groups.Keys)}.");
    return 2;
}

using var rig = new Rig();
foreach (var (name, run) in groups.Where(group => args.Length == 0 || args.Contains(group.Key)))
{
    Console.WriteLine($"\n## {name}\n");
    run(rig);
}

return 0;
