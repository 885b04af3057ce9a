using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Mn102.Emulation.State;
using Mn102.Hardware.Registers;

namespace Mn102.Emulation.Diagnostics;

/// <summary>
/// What a run has to tell its user: misuse of the chip, and the guesses that the result rests on.
///
/// A warning has a kind and a subject, such as the register that it is about. Each pair of the two is one entry, which
/// counts how often it happened.
/// </summary>
internal sealed class RunLog(Func<int> currentPc)
{
    /// <summary>
    /// How many addresses a kind of warning lists. A runaway pointer would otherwise fill the report.
    /// </summary>
    public const int MaxAddresses = 32;

    private readonly Dictionary<(WarningKind Kind, string Subject), Entry> _entries = [];
    private readonly List<Entry> _inOrder = [];
    private readonly HashSet<string> _inferredLayouts = [];
    private readonly HashSet<Assumption> _assumptions = [];
    private string[] _restoredAssumptions = [];

    /// <summary>A warning has been given, for the first time or again. The entry has the present text and PC.</summary>
    public event Action<Entry>? Warned;

    /// <summary>In the order they first happened.</summary>
    public IReadOnlyList<Entry> Entries => _inOrder;

    /// <summary>Goes up with every warning, repeated or not.</summary>
    public long Count { get; private set; }

    /// <summary>
    /// The inferred registers and code words that the firmware touched, then the assumed behaviours; each sorted.
    /// </summary>
    public IReadOnlyList<string> Inferred => [.. _inferredLayouts.Order(StringComparer.Ordinal), .. AssumptionNames];

    private string[] AssumptionNames =>
        [
            .. _assumptions
                .Select(assumption => assumption.Name)
                .Union(_restoredAssumptions)
                .Order(StringComparer.Ordinal),
        ];

    /// <summary>
    /// Counts a warning. Each kind and subject keeps its first message and PC. Later messages are not even formatted,
    /// unless someone listens to <see cref="Warned"/>.
    /// </summary>
    public void Warn(
        WarningKind kind,
        string subject,
        [InterpolatedStringHandlerArgument("", nameof(kind), nameof(subject))] ref Message message
    )
    {
        ref var entry = ref CollectionsMarshal.GetValueRefOrAddDefault(_entries, (kind, subject), out _);
        var text = message.Text.ToStringAndClear();
        if (entry is null)
        {
            entry = new Entry(kind, subject, text, currentPc());
            _inOrder.Add(entry);
        }

        entry.Count++;
        Count++;
        Warned?.Invoke(entry with { Text = text, Pc = currentPc() });
    }

    /// <summary>
    /// The subject that gives an address an entry of its own; null once the kind has <see cref="MaxAddresses"/>
    /// entries.
    /// </summary>
    public string? SubjectFor(WarningKind kind, string access, int address)
    {
        var subject = $"{access} {address:X6}";
        if (_entries.ContainsKey((kind, subject)))
            return subject;
        return _inOrder.Count(entry => entry.Kind == kind) < MaxAddresses ? subject : null;
    }

    /// <summary>Counts a warning that has no subject to tell its cases apart.</summary>
    public void Warn(WarningKind kind, [InterpolatedStringHandlerArgument("", nameof(kind))] ref Message message) =>
        Warn(kind, "", ref message);

    public void RelyOn(WordLayout layout)
    {
        if (layout.Evidence == Evidence.Inferred)
            _inferredLayouts.Add(layout.Name);
    }

    public void RelyOn(Assumption assumption) => _assumptions.Add(assumption);

    /// <summary>The assumed value, noting that the run now depends on it.</summary>
    public T Assume<T>(Assumption<T> assumption)
    {
        RelyOn(assumption);
        return assumption.Value;
    }

    /// <param name="states">The machine's catalog.</param>
    /// <param name="findWarning">
    /// Gives the kind that has a code, since the kinds are declared by the blocks above.
    /// </param>
    public void AddStateTo(StateCatalog states, Func<string?, WarningKind?> findWarning)
    {
        states.Add("log/assumptions", () => AssumptionNames, RestoreAssumptions);
        states.Add<string[]>(
            "log/inferred",
            () => [.. _inferredLayouts.Order(StringComparer.Ordinal)],
            RestoreInferredLayouts
        );
        states.Add("log/warnings", SaveEntries, saved => RestoreEntries(saved, findWarning));
    }

    private void RestoreAssumptions(string[] names)
    {
        _assumptions.Clear();
        _restoredAssumptions = names;
    }

    private void RestoreInferredLayouts(string[] names)
    {
        _inferredLayouts.Clear();
        _inferredLayouts.UnionWith(names);
    }

    private List<SavedEntry> SaveEntries() =>
        _inOrder.ConvertAll(entry => new SavedEntry(entry.Kind.Code, entry.Subject, entry.Text, entry.Pc, entry.Count));

    private void RestoreEntries(List<SavedEntry> saved, Func<string?, WarningKind?> findWarning)
    {
        _inOrder.Clear();
        _entries.Clear();
        foreach (var each in saved)
        {
            if (each is null || findWarning(each.Code) is not { } kind)
                throw new FormatException("it has an unknown warning");

            var entry = new Entry(kind, each.Subject, each.Text, each.Pc) { Count = each.Count };
            _entries[(kind, each.Subject)] = entry;
            _inOrder.Add(entry);
        }
    }

    /// <summary>
    /// The text of a warning, which is formatted only if someone will read it. A warning may be given millions of
    /// times.
    /// </summary>
    [InterpolatedStringHandler]
    internal ref struct Message
    {
        internal DefaultInterpolatedStringHandler Text;

        public Message(int literalLength, int formattedCount, RunLog log, WarningKind kind, out bool isWanted)
            : this(literalLength, formattedCount, log, kind, "", out isWanted) { }

        public Message(
            int literalLength,
            int formattedCount,
            RunLog log,
            WarningKind kind,
            string subject,
            out bool isWanted
        )
        {
            isWanted = log.Warned is not null || !log._entries.ContainsKey((kind, subject));
            if (isWanted)
            {
                Text = new DefaultInterpolatedStringHandler(
                    literalLength,
                    formattedCount,
                    CultureInfo.InvariantCulture
                );
            }
        }

        public void AppendLiteral(string text) => Text.AppendLiteral(text);

        public void AppendFormatted<T>(T value, string? format = null) => Text.AppendFormatted(value, format);
    }

    private sealed record SavedEntry(
        [field: SavedAs("Code")] string Code,
        [field: SavedAs("Subject")] string Subject,
        [field: SavedAs("Text")] string Text,
        [field: SavedAs("Pc")] int Pc,
        [field: SavedAs("Count")] long Count
    );

    internal sealed record Entry(WarningKind Kind, string Subject, string Text, int Pc)
    {
        public long Count { get; set; }
    }
}
