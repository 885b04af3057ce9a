using Mn102.Toolchain.LinkerScripts;
using Mn102.Toolchain.Objects;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>
/// Gives every section to an output section. A section that the script does not mention is an orphan, as ld calls it,
/// and a rule is added for it.
/// </summary>
/// <param name="script">It gains a rule for each such orphan.</param>
/// <param name="options">For the sections that were given addresses.</param>
/// <param name="diagnostics">Hears of orphans; null if the script is not the user's.</param>
internal sealed class SectionAssigner(LinkerScript script, LayoutOptions options, DiagnosticList? diagnostics)
{
    private readonly List<OutputSection> _outputs = [];

    public List<OutputSection> Assign(IReadOnlyList<Section> sections)
    {
        var left = sections
            .Where(section => section.FixedAddress is null)
            .GroupBy(section => section.ObjectFile)
            .SelectMany(file => file.OrderBy(RankInObjectFile))
            .ToList();
        foreach (var rule in script.Rules.ToList())
        {
            if (!Applies(rule, left))
            {
                script.Steps.RemoveAt(IndexOf(rule));
                continue;
            }

            var output = new OutputSection(rule);
            foreach (var selection in rule.Steps.OfType<Selection>())
            {
                output.Taken[selection] = selection.Sort(left.FindAll(selection.Matches.Invoke));
                left.RemoveAll(selection.Matches.Invoke);
            }

            if (rule.Name != OutputRule.Discard)
            {
                _outputs.Add(output);
            }
            else
            {
                foreach (var section in output.Inputs)
                    section.IsDiscarded = true;
            }
        }

        foreach (var orphan in left.OrderBy(RankAmongOrphans))
            Adopt(orphan);
        foreach (var section in sections.Where(section => section.FixedAddress is not null))
            Adopt(section);
        return _outputs;
    }

    /// <summary>GNU as starts every object file with these three, whichever sections the source opens first.</summary>
    private static int RankInObjectFile(Section section) =>
        section.Name switch
        {
            ".text" => 0,
            ".data" => 1,
            ".bss" => 2,
            _ => 3,
        };

    /// <summary>ld gives the shared variables their place after all other orphans.</summary>
    private static int RankAmongOrphans(Section section) =>
        section.Name == SymbolResolver.CommonSection ? int.MaxValue : RankInObjectFile(section);

    /// <summary>False if ONLY_IF_RO or ONLY_IF_RW rules it out, given the sections that are left to take.</summary>
    private static bool Applies(OutputRule rule, List<Section> left)
    {
        if (rule.OnlyIfWritable is not { } wanted)
            return true;
        var taken = rule.Steps.OfType<Selection>().SelectMany(selection => left.Where(selection.Matches));
        return wanted == taken.Any(section => section.Kind is SectionKind.Data or SectionKind.Uninitialized);
    }

    private int IndexOf(OutputRule rule) => script.Steps.FindIndex(step => ReferenceEquals(step, rule));

    private void Adopt(Section orphan)
    {
        var name = orphan.Name == SymbolResolver.CommonSection ? ".bss" : orphan.Name;
        var output = orphan.FixedAddress is null ? _outputs.Find(other => other.Name == name) : null;
        output ??= AddOutputFor(orphan, name);

        // The selection only marks the orphan's position among the rule's steps.
        var selection = new Selection(Matches: _ => false, orphan.Location);
        output.Rule.Steps.Add(selection);
        output.Taken[selection] = [orphan];
    }

    /// <summary>
    /// ld for this processor puts an orphan at the end of the script, in the first region that accepts it.
    /// </summary>
    private OutputSection AddOutputFor(Section orphan, string name)
    {
        var rule = new OutputRule(name, [], orphan.Location);
        var position = script.Steps.Count;
        if (orphan.FixedAddress is { } address)
        {
            rule = rule with { Address = _ => new(address) };
        }
        else if (orphan.Kind != SectionKind.Unallocated && orphan.Size > 0 && !options.SectionStarts.ContainsKey(name))
        {
            var attributes = MemoryRegion.AttributesOf(orphan.Kind, orphan.IsExecutable);
            var region = script.Regions.Find(region => region.Accepts(attributes));
            var place = region is null ? "it comes after all others" : $"it comes last in {region.Name}";

            // ld gives up if no region accepts it. Behind a section of its own kind is where it most likely belongs.
            if (region is null && script.Regions.Count > 0 && LastOfKind(orphan.Kind)?.Rule is { } previous)
            {
                rule = rule with { Region = previous.Region, LoadRegion = previous.LoadRegion };
                position = IndexOf(previous) + 1;
                place = $"it follows {previous.Name}";
            }

            diagnostics?.Warn(orphan.Location, $"the linker script does not place section {name}; {place}");
        }

        script.Steps.Insert(position, rule);
        _outputs.Add(new OutputSection(rule));
        return _outputs[^1];
    }

    private OutputSection? LastOfKind(SectionKind kind) =>
        _outputs.FindLast(output => output.Kind == kind && output.Inputs.Any())
        ?? _outputs.FindLast(output => output.Kind != SectionKind.Unallocated);
}
