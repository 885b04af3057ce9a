using Mn102.Hardware.Input;
using Mn102.Toolchain.Exports;
using Mn102.Toolchain.Sources;

namespace Mn102.Toolchain.Assembling;

/// <summary>The directives that bring in files, speak to the user, or speak to other tools.</summary>
internal sealed class FileDirectives
{
    private const string ChipInclude = "mn102.inc";

    /// <summary>
    /// What opening a file takes from the budget, counted in statements. It is high so that files that include each
    /// other are stopped soon.
    /// </summary>
    private const int OpeningCost = 64;

    private readonly SourceReader _reader;

    public FileDirectives(SourceReader reader)
    {
        _reader = reader;
        reader.On(".include", Include);
        reader.On(".incbin", IncludeBytes);
        reader.On(".end", reader.Sources.End);
        reader.On(".error .err", () => throw new SourceException(reader.Location, Message()));
        reader.On(".warning", () => reader.Diagnostics.Warn(reader.Location, Message()));
        reader.On(".print", () => reader.Diagnostics.Note(reader.Location, Message()));

        // These give no bytes: a compiler's notes and debug information, and the page layout of a listing.
        reader.On(".ident .version .loc .stabs .stabn .stabd", () => reader.Scanner.ReadRest());
        reader.On(".list .nolist .title .sbttl .psize .eject", () => reader.Scanner.ReadRest());
        reader.On(".file", NoteSourceLanguage);
    }

    /// <summary>GCC starts its output with the name of the file that it has compiled.</summary>
    private void NoteSourceLanguage()
    {
        var extension = Path.GetExtension(_reader.Scanner.ReadRest().Trim('"'));
        _reader.ObjectFile.IsCompilerOutput |= extension is ".c" or ".i" or ".cc" or ".cpp" or ".cxx" or ".C" or ".ii";
    }

    private string Message() =>
        _reader.Scanner.AtEnd ? "the source asks for this message" : _reader.Scanner.ReadQuotedText();

    private void Include()
    {
        var location = _reader.Location;
        var name = _reader.Scanner.ReadQuotedText();
        // The mark stays if the file cannot be read.
        var wasIncomplete = _reader.ObjectFile.IsIncomplete;
        _reader.ObjectFile.IsIncomplete = true;
        var file = LoadInclude(name);
        _reader.ObjectFile.IsIncomplete = wasIncomplete;

        _reader.Budget.Expand(OpeningCost + file.Text.AsSpan().Count('\n'), file.Text.Length, location);
        var statements = _reader.Splitter.Split(file, new LineOrigin(location, "included"));
        _reader.Sources.Push(SourceKind.File, statements, location, name);
    }

    private SourceFile LoadInclude(string name)
    {
        if (Find(name) is { } found)
            return SourceFile.Decode(found.Name, found.Bytes);
        if (name.Equals(ChipInclude, StringComparison.OrdinalIgnoreCase))
            return new SourceFile(ChipInclude, IncludeWriter.Write(_reader.Options.Registers())) { IsBuiltIn = true };
        throw new SourceException(_reader.Location, $"cannot find the include file '{name}'");
    }

    /// <summary><c>.incbin "file"[,skip[,count]]</c></summary>
    private void IncludeBytes()
    {
        var name = _reader.Scanner.ReadQuotedText();
        var bytes = Find(name)?.Bytes ?? throw new SourceException(_reader.Location, $"cannot find the file '{name}'");
        var skip = _reader.Scanner.Accept(",")
            ? (int)_reader.Expressions.ParseKnown("the bytes to skip", 0, bytes.Length)
            : 0;
        var count = _reader.Scanner.Accept(",")
            ? (int)_reader.Expressions.ParseKnown("the count", 0, bytes.Length - skip)
            : 0;
        if (count == 0)
            count = bytes.Length - skip;
        _reader.Budget.Reserve(count, _reader.Location);
        _reader.ObjectFile.Section.LastData.Append(bytes.AsSpan(skip, count));
    }

    private FoundFile? Find(string name)
    {
        try
        {
            var found = _reader.Options.Files.Find(name, _reader.Location.Line.File.Name);
            if (found is { DiffersInCase: true })
            {
                _reader.Diagnostics.Warn(
                    _reader.Location,
                    $"there is no '{name}'; using '{found.Name}', which differs in letter case"
                );
            }
            return found;
        }
        catch (InputException error)
        {
            throw new SourceException(_reader.Location, error.Message);
        }
    }
}
