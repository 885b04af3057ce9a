using Mn102.Hardware;
using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>
/// The script that applies when none of the user's scripts has SECTIONS: code and constants in ROM, then the first
/// contents of the data; data and variables in RAM. Data that was given an address, or that belongs to code outside
/// ROM, is loaded where it runs, as by GNU ld.
/// </summary>
internal sealed class StandardLayout(LinkerScript script, LayoutOptions options, SourceLocation location)
{
    /// <summary>A section of this name comes first, at the reset entry.</summary>
    private const string EntrySection = ".entry";
    private const string Rom = "ROM";
    private const string Ram = "RAM";
    private const int WordAlignment = 2;

    public void AddRulesFor(IReadOnlyList<Section> sections)
    {
        var hasTextStart = options.SectionStarts.TryGetValue(".text", out var textStart);
        var hasDataStart = options.SectionStarts.TryGetValue(".data", out var dataStart);
        if (!hasTextStart)
            textStart = options.BehindSerialLoader ? MemoryMap.UserResetEntry : MemoryMap.Rom.Start;
        if (!hasDataStart)
            dataStart = MemoryMap.Ram.Start;

        var isInRom = !options.ForBareCore && MemoryMap.Rom.Contains(textStart);
        var copiesData = !hasDataStart && (isInRom || !hasTextStart);
        var usesRam = copiesData || hasDataStart;
        AddRegion(Rom, textStart, isInRom ? MemoryMap.Rom.End : MemoryMap.Everything.End, "the program is");
        if (usesRam)
            AddRegion(Ram, dataStart, EndOfData(dataStart, textStart), "the variables are");

        AddCode(sections, hasTextStart);
        AddData(sections, usesRam ? Ram : Rom, copiesData);
    }

    private int EndOfData(int dataStart, int textStart)
    {
        if (!options.ForBareCore && MemoryMap.Ram.Contains(dataStart))
            return MemoryMap.Ram.End;
        return dataStart < textStart ? textStart : MemoryMap.Everything.End;
    }

    private void AddRegion(string name, int start, int end, string contents) =>
        script.Regions.Add(
            new MemoryRegion(name, _ => new(start), _ => new(end - start), "", location) { Contents = contents }
        );

    private void AddCode(IReadOnlyList<Section> sections, bool hasTextStart)
    {
        var names = sections
            .Where(section => section.Kind == SectionKind.ReadOnly)
            .Select(section => section.Name)
            .Distinct()
            .OrderBy(name => name != EntrySection);
        foreach (var name in names)
        {
            // The address given for .text is that of the first byte of code, so the entry then becomes a part of .text.
            if (hasTextStart && name == EntrySection)
                continue;
            List<ScriptStep> steps = [Select(SectionKind.ReadOnly, name)];
            if (hasTextStart && name == ".text")
                steps.Insert(0, Select(SectionKind.ReadOnly, EntrySection));

            var isMoved = name != ".text" && options.SectionStarts.ContainsKey(name);
            script.Steps.Add(new OutputRule(name, steps, location) { Region = isMoved ? null : Rom });
        }
    }

    private void AddData(IReadOnlyList<Section> sections, string region, bool copiesData)
    {
        // Start-up code copies and clears whole words.
        var alignment = copiesData ? WordAlignment : 1;
        var data = new OutputRule(".data", BetweenSymbols(sections, SectionKind.Data, "__data", alignment), location)
        {
            Region = region,
            LoadRegion = copiesData ? Rom : null,
            Alignment = copiesData ? _ => new(WordAlignment) : null,
        };
        var bss = new OutputRule(
            ".bss",
            BetweenSymbols(sections, SectionKind.Uninitialized, "__bss", alignment),
            location
        )
        {
            Region = region,
        };
        script.Steps.Add(data);
        script.Steps.Add(bss);
        script.Steps.Add(Provide("__data_load", layout => new(layout.OutputNamed(".data", location).LoadAddress)));
        script.Steps.Add(Provide("__stack_top", _ => new(MemoryMap.Ram.End)));

        // The names that ld's own script gives these, for start-up code that was written for it.
        script.Steps.Add(Provide("_edata", ValueOf("__data_end")));
        script.Steps.Add(Provide("_end", ValueOf("__bss_end")));
        script.Steps.Add(Provide("_stack", ValueOf("__stack_top")));
    }

    /// <summary>
    /// The steps that take the sections of one kind, between the symbols PREFIX_start and PREFIX_end.
    /// </summary>
    private List<ScriptStep> BetweenSymbols(
        IReadOnlyList<Section> sections,
        SectionKind kind,
        string prefix,
        int endAlignment
    )
    {
        var names = sections
            .Where(section => section.Kind == kind)
            .Select(section => section.Name)
            .Distinct()
            .Where(name => name is ".data" or ".bss" || !options.SectionStarts.ContainsKey(name))
            .OrderBy(name => name == SymbolResolver.CommonSection);
        return
        [
            Provide($"{prefix}_start", ValueOf(".")),
            .. names.Select(name => Select(kind, name)),
            new Assignment(".", layout => new(Section.AlignUp(layout.Dot, endAlignment), IsAddress: true), location),
            Provide($"{prefix}_end", ValueOf(".")),
        ];
    }

    private ScriptExpression ValueOf(string name) => layout => layout.ValueOf(name, location);

    private Selection Select(SectionKind kind, string name) =>
        new(section => section.Kind == kind && section.Name == name, location);

    private Assignment Provide(string name, ScriptExpression value) => new(name, value, location, IsProvided: true);
}
