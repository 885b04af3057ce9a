using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// One decoder's registers: turns the writable ones into <see cref="DecoderSettings"/>, and the circuit into the
/// others.
/// </summary>
internal sealed class DecoderRegisters
{
    private readonly RegisterBus _bus;
    private readonly string _suffix;
    private readonly Field _clampMode,
        _clampPeriod,
        _pedestalStart,
        _pedestalTarget,
        _pedestalMargin,
        _tipMargin;
    private readonly Field _horizontalDivider,
        _verticalDivider,
        _mostCorrections,
        _lockLines,
        _fieldPhase,
        _unmasked;

    public DecoderRegisters(RegisterBus bus, string suffix)
    {
        _bus = bus;
        _suffix = suffix;
        (Format, InterruptLine) = (Whole("FCCNT"), Claim("HNUM")["VBIIRQ"]);
        (LevelWindow, PhaseWindow) = ((Whole("CRI1S"), Whole("CRI1E")), (Whole("CRI2S"), Whole("CRI2E")));
        (DataWindow, HsyncWindow) = ((Whole("DATAS"), Whole("DATAE")), (Whole("HSEP2"), Claim("HSEP1")["HSFREQ"]));

        Register clamp = Claim("CLAMP"),
            margins = Claim("SPLV"),
            dividers = Claim("FQSEL");
        (_clampMode, _pedestalTarget, _clampPeriod, _pedestalStart) = (
            clamp["CLMODE"],
            clamp["PCLV"],
            Whole("SCMING"),
            Whole("BPPST")
        );
        _pedestalMargin = margins["BSP"];
        _tipMargin = margins["PSP"];
        _horizontalDivider = dividers["FQDIV"];
        _verticalDivider = dividers["VFQDIV"];
        (_mostCorrections, _lockLines) = (Whole("HLOCKLV"), Whole("HDISTW"));
        (_fieldPhase, _unmasked) = (Claim("FIELD")["VPHASE"], Claim("VCNT")["VSEPSEL"]);

        // What these do is not known, so storing is all there is to them.
        foreach (var name in (string[])["ACQ1", "RSV1C", "RSV1E", "NFSEL"])
            Claim(name);
    }

    public event Action? Written;

    public Field Format { get; }

    public Field InterruptLine { get; }

    public (Field Start, Field End) LevelWindow { get; }

    public (Field Start, Field End) PhaseWindow { get; }

    public (Field Start, Field End) DataWindow { get; }

    public (Field Start, Field End) HsyncWindow { get; }

    public DecoderSettings Read() =>
        new()
        {
            ClampMode = (ClampMode)_clampMode.Value,
            ClampPeriod = _clampPeriod.Value,
            PedestalWindow = new Window(
                _pedestalStart.Value,
                _pedestalStart.Value + CaptionAssumptions.PedestalSamples.Value - 1
            ),
            PedestalTarget = _pedestalTarget.Value,
            PedestalSyncMargin = _pedestalMargin.Value,
            TipSyncMargin = _tipMargin.Value,
            HorizontalDivider = _horizontalDivider.Value + CaptionAssumptions.DividerBias.Value.Horizontal,
            VerticalDivider = _verticalDivider.Value + CaptionAssumptions.DividerBias.Value.Vertical,
            HsyncWindow = ValueOf(HsyncWindow),
            MostCorrections = _mostCorrections.Value,
            LockLines = _lockLines.Value,
            FieldPhase = _fieldPhase.Value,
            MasksEarlyVsync = !_unmasked.IsSet,
            InterruptLine = InterruptLine.Value,
            LevelWindow = ValueOf(LevelWindow),
            PhaseWindow = ValueOf(PhaseWindow),
            DataWindow = ValueOf(DataWindow),
        };

    /// <summary>Has the read-only fields show the circuit as it is at the moment of the read.</summary>
    public void ShowResults(Func<DecoderCircuit> now)
    {
        void Show(string name, params (string Field, Func<DecoderCircuit, int> Value)[] results)
        {
            var register = Claim(name);
            var fields = Array.ConvertAll(results, result => register[result.Field].Bits);
            register.Source = () =>
            {
                var circuit = now();
                var word = register.Value;
                for (var i = 0; i < fields.Length; i++)
                    word = fields[i].Set(word, results[i].Value(circuit));
                return word;
            };
        }

        static int Bit(bool isSet) => isSet ? 1 : 0;
        static Func<DecoderCircuit, int> Period(int number) =>
            circuit => (byte)(circuit.Slicer.Periods >> (8 * (number - 1)));
        static Func<DecoderCircuit, int> PullsDown(int error) => circuit => Bit(circuit.Clamp.Error >= error);
        static Func<DecoderCircuit, int> NotPullsUp(int error) => circuit => Bit(circuit.Clamp.Error > -error);

        Show("MAXMIN", ("MAX", circuit => circuit.Slicer.Highest), ("MIN", circuit => circuit.Slicer.Lowest));
        Show("SLICE", ("HWLEVEL", circuit => circuit.Slicer.Level));
        Show(
            "HNUM",
            ("SBFLAG", circuit => Bit(circuit.Slicer.HasStartBit)),
            ("HNUM", circuit => circuit.Separator.Line)
        );
        Show(
            "CAPDATA",
            ("BYTE1", circuit => (byte)circuit.Slicer.Data),
            ("BYTE2", circuit => circuit.Slicer.Data >> 8)
        );
        Show("CRIFA", ("CRI1FQW", Period(1)), ("CRI2FQW", Period(2)));
        Show("CRIFB", ("CRI3FQW", Period(3)), ("CRI4FQW", Period(4)));
        Show("SYNCMIN", ("SYNCMIN", circuit => circuit.Clamp.Tip), ("BPLV", circuit => circuit.Clamp.Pedestal));
        Show("FIELD", ("ODDEVEN", circuit => Bit(circuit.Separator.IsField1)));
        Show("HVCOND", ("HLOCK", circuit => Bit(circuit.Separator.IsLocked)));

        // The twin of CLPCND1 is CLPCNDW (manual p.248).
        Show(
            _suffix == "" ? "CLPCND1" : "CLPCND",
            ("PEDOWN", PullsDown(1)),
            ("XPEDOWN", PullsDown(Clamp.MediumError)),
            ("CLPN", PullsDown(Clamp.HighError)),
            ("PEDUP", NotPullsUp(1)),
            ("XPEDUP", NotPullsUp(Clamp.MediumError)),
            ("CLPP", NotPullsUp(Clamp.HighError))
        );
    }

    private static Window ValueOf((Field Start, Field End) window) => new(window.Start.Value, window.End.Value);

    /// <summary>The field that a register is named after.</summary>
    private Field Whole(string name) => Claim(name)[name];

    private Register Claim(string name)
    {
        var register = _bus.Claim(name + _suffix);
        register.Written -= OnWritten;
        register.Written += OnWritten;
        return register;
    }

    private void OnWritten(RegisterWrite write) => Written?.Invoke();
}
