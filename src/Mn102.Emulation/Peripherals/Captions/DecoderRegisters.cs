using Mn102.Emulation.Bus;

namespace Mn102.Emulation.Peripherals.Captions;

/// <summary>
/// One decoder's registers. The writable ones are decoded into <see cref="DecoderSettings"/>, and the read-only ones
/// show the state of the circuit. The second decoder's registers have the same names as the first's, with a suffix.
/// </summary>
internal sealed class DecoderRegisters
{
    private readonly RegisterBus _bus;
    private readonly string _suffix;
    private readonly Field _clampMode;
    private readonly Field _clampPeriod;
    private readonly Field _pedestalStart;
    private readonly Field _pedestalTarget;
    private readonly Field _pedestalMargin;
    private readonly Field _tipMargin;
    private readonly Field _horizontalDivider;
    private readonly Field _verticalDivider;
    private readonly Field _mostCorrections;
    private readonly Field _lockLines;
    private readonly Field _fieldPhase;
    private readonly Field _unmasked;

    public DecoderRegisters(RegisterBus bus, string suffix)
    {
        _bus = bus;
        _suffix = suffix;
        Format = SoleField("FCCNT");
        InterruptLine = Claim("HNUM")["VBIIRQ"];
        LevelWindow = (SoleField("CRI1S"), SoleField("CRI1E"));
        PhaseWindow = (SoleField("CRI2S"), SoleField("CRI2E"));
        DataWindow = (SoleField("DATAS"), SoleField("DATAE"));
        HsyncWindow = (SoleField("HSEP2"), Claim("HSEP1")["HSFREQ"]);

        var clamp = Claim("CLAMP");
        var margins = Claim("SPLV");
        var dividers = Claim("FQSEL");
        _clampMode = clamp["CLMODE"];
        _pedestalTarget = clamp["PCLV"];
        _clampPeriod = SoleField("SCMING");
        _pedestalStart = SoleField("BPPST");
        _pedestalMargin = margins["BSP"];
        _tipMargin = margins["PSP"];
        _horizontalDivider = dividers["FQDIV"];
        _verticalDivider = dividers["VFQDIV"];
        _mostCorrections = SoleField("HLOCKLV");
        _lockLines = SoleField("HDISTW");
        _fieldPhase = Claim("FIELD")["VPHASE"];
        _unmasked = Claim("VCNT")["VSEPSEL"];

        // What these do is not known, so they only store what is written.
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
            PedestalWindow = new SampleWindow(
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

    /// <summary>Makes the read-only fields show the circuit as it is at the moment of the read.</summary>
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
        static Func<DecoderCircuit, int> DoesNotPullUp(int error) => circuit => Bit(circuit.Clamp.Error > -error);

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

        // The second decoder's CLPCND1 is called CLPCNDW (manual p.248). The bits of the upward currents are active
        // low.
        Show(
            _suffix == "" ? "CLPCND1" : "CLPCND",
            ("PEDOWN", PullsDown(1)),
            ("XPEDOWN", PullsDown(Clamp.MediumError)),
            ("CLPN", PullsDown(Clamp.HighError)),
            ("PEDUP", DoesNotPullUp(1)),
            ("XPEDUP", DoesNotPullUp(Clamp.MediumError)),
            ("CLPP", DoesNotPullUp(Clamp.HighError))
        );
    }

    private static SampleWindow ValueOf((Field Start, Field End) window) => new(window.Start.Value, window.End.Value);

    /// <summary>The field that a register is named after.</summary>
    private Field SoleField(string name) => Claim(name)[name];

    private Register Claim(string name)
    {
        var register = _bus.Claim(name + _suffix);

        // Some registers are claimed twice, and must still report each write once.
        register.Written -= OnWritten;
        register.Written += OnWritten;
        return register;
    }

    private void OnWritten(RegisterWrite write) => Written?.Invoke();
}
