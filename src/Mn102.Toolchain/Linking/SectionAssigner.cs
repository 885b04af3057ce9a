using Mn102.Toolchain.Linking.Scripts;
using Mn102.Toolchain.Sections;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Linking;

/// <summary>Gives every section to an output section, adding rules to the script for those that it does not mention.</summary>
internal sealed class SectionAssigner(LinkerScript script, LayoutOptions options, DiagnosticList diagnostics)
{
    private readonly List<OutputSection> _outputs = [];

    public List<OutputSection> Assign(IReadOnlyList<Section> sections)
    {
        var left = sections.Where(section => section.FixedAddress is null).ToList();
        foreach (var rule in script.Rules)
        {
            var output = new OutputSection(rule);
            foreach (var selection in rule.Steps.OfType<Selection>())
            {
                var taken = left.FindAll(selection.Matches.Invoke);
                left.RemoveAll(selection.Matches.Invoke);
                output.Taken[selection] = selection.SortsByName
                    ? [.. taken.OrderBy(section => section.Name, StringComparer.Ordinal)]
                    : taken;
            }

            if (rule.Name != OutputRule.Discard) _outputs.Add(output);
            else foreach (var section in output.Inputs) section.IsDiscarded = true;
        }

        foreach (var orphan in left.Concat(sections.Where(section => section.FixedAddress is not null))) Adopt(orphan);
        return _outputs;
    }

    private void Adopt(Section orphan)
    {
        var name = orphan.Name == SymbolResolver.CommonSection ? ".bss" : orphan.Name;
        var output = orphan.FixedAddress is null ? _outputs.Find(other => other.Name == name) : null;
        var selection = new Selection(_ => false, orphan.Location);
        output ??= AddOutputFor(orphan, name);
        output.Rule.Steps.Add(selection);
        output.Taken[selection] = [orphan];
    }

    /// <summary>As ld does: after the last output section of the same kind, and in the same memory.</summary>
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
            var allocated = _outputs.FindAll(other => other.Kind != SectionKind.Unallocated);
            var previous = (allocated.FindLast(other => other.Kind == orphan.Kind && other.Inputs.Any())
                ?? allocated.LastOrDefault())?.Rule;
            diagnostics.Warn(orphan.Location, $"the linker script does not place section {name}; it follows {previous?.Name ?? "nothing"}");
            if (previous is not null)
            {
                rule = rule with { Region = previous.Region, LoadRegion = previous.LoadRegion };
                position = script.Steps.FindIndex(step => ReferenceEquals(step, previous)) + 1;
            }
        }

        script.Steps.Insert(position, rule);
        _outputs.Add(new OutputSection(rule));
        return _outputs[^1];
    }
}
