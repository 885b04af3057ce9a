using System.CommandLine;
using Mn102.Emulation;
using Mn102.Emulation.Board.Video;
using Mn102.Images.Pictures;

namespace Mn102.Cli.Options;

/// <summary>The options that choose the programme, and say how the screen is read.</summary>
internal sealed class VideoOptions
{
    private readonly TextOption _video = new(
        "--video",
        "PICTURE",
        "A PNG, JPEG, BMP or GIF file, in place of colour bars."
    );
    private readonly TextOption _captions = new("--captions", "F.scc", "Captions for line 21 of field 1 (CC1, CC2).");
    private readonly TextOption _field2 = new(
        "--captions-field2",
        "F.scc",
        "Captions for line 21 of field 2 (CC3, CC4)."
    );
    private readonly TextOption _start = new(
        "--captions-start",
        "TIMECODE",
        "The timecode at reset; default 1 s before the first caption."
    );
    private readonly Option<bool> _addParity = new("--add-parity")
    {
        Description = "Give every caption byte odd parity, for files written without it.",
    };
    private readonly TextOption _characters = new(
        "--charmap",
        "FILE",
        "What the font's codes stand for, for the screen's text."
    );
    private readonly Option<bool> _everyField = new("--draw-every-field")
    {
        Description = "Draw each field as a live view would, for timing.",
    };

    public Option[] All => [_video, _captions, _field2, _start, _addParity, _characters];

    public Option[] ForTiming => [_everyField];

    public string?[] Inputs(ParseResult arguments) =>
        [
            arguments.GetValue(_video),
            arguments.GetValue(_captions),
            arguments.GetValue(_field2),
            arguments.GetValue(_characters),
        ];

    public MachineOptions AddTo(MachineOptions options, ParseResult arguments) =>
        options with
        {
            Programme = new Programme
            {
                Picture = _video.Read(arguments, (_, path) => Picture.Load(path)) ?? options.Programme.Picture,
                Captions = _captions.Read(arguments, (_, path) => CaptionFile.Load(path)) ?? options.Programme.Captions,
                Field2Captions = _field2.Read(arguments, (_, path) => CaptionFile.Load(path))
                    ?? options.Programme.Field2Captions,
                CaptionsStart = _start.Read<Timecode?>(arguments, (option, text) =>
                    Values.Parse(option, text, Timecode.Parse)
                ),
                AddParity = arguments.GetValue(_addParity) || options.Programme.AddParity,
            },
            Characters = _characters.Read(arguments, (_, path) => CharacterMap.Load(path)) ?? options.Characters,
        };

    public void Connect(Machine machine, ParseResult arguments)
    {
        if (arguments.GetValue(_everyField))
            machine.WatchScreen(_ => { });
    }
}
