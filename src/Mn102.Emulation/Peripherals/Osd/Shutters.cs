using Mn102.Emulation.Bus;
using Mn102.Emulation.Peripherals.Osd.Model;
using Mn102.Emulation.State;

namespace Mn102.Emulation.Peripherals.Osd;

internal sealed class ShutterState
{
    [SavedAs("FieldsSinceStep")]
    public int FieldsSinceStep;
}

/// <summary>The shutters' registers, and the movement that makes wipes (manual p.196).</summary>
internal sealed class Shutters : Peripheral<ShutterState>
{
    private readonly ShutterFields[] _edges;
    private readonly Field _union;
    private readonly Field _fieldsBetweenSteps;
    private readonly (Field Switch, ShutterEffects Effect)[] _effects;

    public Shutters(ChipServices chip)
        : base(chip, savedAs: "Shutters")
    {
        // For example, the register VSHT0 has the fields VSON0, VSP0, VSM0, VSMP0 and VST0.
        ShutterFields Claim(char axis, int index)
        {
            var register = Registers.Claim($"{axis}SHT{index}");
            Field Named(string name) => register[$"{axis}{name}{index}"];
            return new ShutterFields(Named("SON"), Named("SP"), Named("SM"), Named("SMP"), Named("ST"));
        }

        _edges = [Claim('V', 0), Claim('V', 1), Claim('H', 0), Claim('H', 1)];
        var control = Registers.Claim("SHTC");
        _union = control["SHTRAD"];
        _fieldsBetweenSteps = control["SHTSP"];
        _effects =
        [
            (control["CCSHT"], ShutterEffects.HideCharacters),
            (control["BCSHT"], ShutterEffects.HideTextBackground),
            (control["GSHT"], ShutterEffects.HideGraphics),
            (control["COLBSHT"], ShutterEffects.HideBackground),
            (control["SHTBLK"], ShutterEffects.Black),
        ];
        AllRegisters = [control, .. Array.ConvertAll(_edges, edge => edge.Position.Register)];
    }

    public Register[] AllRegisters { get; }

    public ShutterSettings Read()
    {
        var effects = ShutterEffects.None;
        foreach (var (field, effect) in _effects)
            effects |= field.IsSet ? effect : ShutterEffects.None;
        return new ShutterSettings(
            _edges[0].Read(),
            _edges[1].Read(),
            _edges[2].Read(),
            _edges[3].Read(),
            _union.IsSet,
            effects
        );
    }

    /// <summary>Steps the shutters that are set to move. Returns whether a step was due.</summary>
    public bool OnVsync(bool mayMove)
    {
        if (Array.Find(_edges, edge => edge.Moves.IsSet) is not { } moving)
        {
            State.FieldsSinceStep = 0;
            return false;
        }

        if (!mayMove)
        {
            Log.Warn(
                OsdWarnings.ShutterFrozen,
                $"{moving.Moves} is set, but shutters move only while PCNT2.OSDREGE is 1; leave it set"
            );
            return false;
        }

        var step = Log.Assume(OsdAssumptions.ShutterStep);
        if (State.FieldsSinceStep < _fieldsBetweenSteps.Value)
        {
            State.FieldsSinceStep++;
            return false;
        }

        State.FieldsSinceStep = 0;
        foreach (var edge in _edges)
        {
            if (edge.Moves.IsSet)
                edge.Move(step);
        }

        return true;
    }

    private sealed record ShutterFields(
        Field IsOn,
        Field CoversBefore,
        Field Moves,
        Field MovesBackwards,
        Field Position
    )
    {
        public ShutterEdge Read() => new(IsOn.IsSet, CoversBefore.IsSet, Position.Value);

        public void Move(int step)
        {
            var furthest = Position.Bits.Get(Position.Bits.Mask);
            var moved = Position.Value + (MovesBackwards.IsSet ? -step : step);
            Position.Set(Math.Clamp(moved, 0, furthest));
        }
    }
}
