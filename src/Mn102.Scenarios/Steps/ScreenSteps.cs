using System.ComponentModel;
using Mn102.Emulation.Settings;
using Mn102.Files;
using Mn102.Images.Pictures;
using Mn102.Scenarios.Context;

namespace Mn102.Scenarios.Steps;

internal abstract record TextExpectation : StateExpectation
{
    protected ExpectedCondition TextCondition(StepContext context, string[] texts, bool areShown)
    {
        if (texts.Length == 0 || texts.Contains(""))
            throw Position.Error("there is no text to look for");
        bool Holds()
        {
            var rows = context.Machine.ScreenText;
            bool IsShown(string text) => rows.Any(row => row.Contains(text, StringComparison.Ordinal));
            return areShown ? texts.All(IsShown) : !texts.Any(IsShown);
        }

        Failure Explain()
        {
            var quoted = texts.Select(Quoted);
            var expected = areShown ? string.Join(" and ", quoted) : "no " + string.Join(" or ", quoted);
            var actual = string.Join(", ", context.Machine.ScreenText.Select(Quoted).DefaultIfEmpty("no text"));
            return new Failure("the text on the screen", expected, actual);
        }

        return new ExpectedCondition(Holds, Explain, FieldPoll);
    }
}

[Kind("expect-text", "Expects text on the OSD's text layer.")]
internal sealed record ExpectTextStep : TextExpectation
{
    [Description("Gives one or more texts. Each must appear within some row.")]
    public required string[] ExpectText { get; init; }

    protected override ExpectedCondition Build(StepContext context) =>
        TextCondition(context, ExpectText, areShown: true);
}

[Kind("expect-no-text", "Expects text not to be on the OSD's text layer.")]
internal sealed record ExpectNoTextStep : TextExpectation
{
    [Description("Gives one or more texts. None may appear in any row.")]
    public required string[] ExpectNoText { get; init; }

    protected override ExpectedCondition Build(StepContext context) =>
        TextCondition(context, ExpectNoText, areShown: false);
}

internal enum Plane
{
    Screen,
    Osd,
}

[Kind(
    "expect-screenshot",
    "Expects the picture to equal a PNG file. A failure leaves NAME.actual.png and NAME.diff.png."
)]
internal sealed record ExpectScreenshotStep : StateExpectation
{
    [Description("Names the file. mn102 test --update-screenshots writes it."), Role(FileRole.ExpectedScreenshot)]
    public required FileName ExpectScreenshot { get; init; }

    [
        Description(
            "Gives the left, top, width and height of the part to compare. The file holds only that part. The "
                + "default is the whole picture."
        ),
        Limits(0, 8192)
    ]
    public int[]? Region { get; init; }

    [Description("Chooses screen (the default) for what a viewer sees, or osd for the OSD alone.")]
    public Plane Plane { get; init; }

    [Description("Sets how many pixels may differ. The default is 0.")]
    public int Tolerance { get; init; }

    private string File => ExpectScreenshot.Path;

    public override void Check()
    {
        if (Region is not (null or [_, _, > 0, > 0]))
            throw Position.Error("'region' is four numbers: left, top, and a width and height above 0");
    }

    public override Func<Failure?> Prepare(StepContext context)
    {
        var play = base.Prepare(context);
        return () =>
        {
            // Even when updating, a file is rewritten only if the step would fail.
            var failure = play();
            if (failure is null || !context.Options.UpdateScreenshots || Capture(context) is not { } actual)
                return failure;
            Save(File, actual, FileRole.ExpectedScreenshot);
            context.Notices.Add($"wrote {File}");
            return null;
        };
    }

    protected override ExpectedCondition Build(StepContext context)
    {
        var expected = Path.Exists(File)
            ? Picture.FromPng(File, UserFiles.ReadBytes(File, role: FileRole.ExpectedScreenshot))
            : null;
        return new ExpectedCondition(
            () =>
                expected is not null
                && Capture(context) is { } actual
                && PictureDifference.Count(expected, actual) <= Tolerance,
            () => Explain(context, expected),
            FieldPoll
        );
    }

    private static void Save(string path, Picture picture, FileRole role = FileRole.Other)
    {
        UserFiles.CreateFolderFor(path);
        UserFiles.Write(path, picture.ToPng(), role);
    }

    /// <summary>Null if the region is not within the picture.</summary>
    private Picture? Capture(StepContext context)
    {
        var whole = Plane == Plane.Osd ? context.Machine.OsdPlane() : context.Machine.Screenshot();
        if (Region is not [var left, var top, var width, var height])
            return whole;
        return left + width <= whole.Width && top + height <= whole.Height
            ? whole.Crop(left, top, width, height)
            : null;
    }

    private Failure Explain(StepContext context, Picture? expected)
    {
        var failure = new Failure("the picture", File, "the region is not within the picture");
        if (Capture(context) is not { } actual || context.Options.UpdateScreenshots)
            return failure;

        var stem = context.ArtifactPath(Path.ChangeExtension(File, null));
        List<string> written = [$"{stem}.actual.png"];
        Save(written[0], actual);
        var count = expected is null ? null : PictureDifference.Count(expected, actual);
        if (count is not null)
        {
            written.Add($"{stem}.diff.png");
            Save(written[1], PictureDifference.Draw(expected!, actual));
        }

        var difference = (expected, count) switch
        {
            (null, _) => "there is no such file; --update-screenshots writes it",
            (_, null) =>
                $"{actual.Width} by {actual.Height} pixels, and the file has {expected.Width} by {expected.Height}",
            _ => $"{count} of {actual.Width * actual.Height} pixels differ",
        };
        return failure with { Actual = difference, Details = [$"see:      {string.Join(" and ", written)}"] };
    }
}
