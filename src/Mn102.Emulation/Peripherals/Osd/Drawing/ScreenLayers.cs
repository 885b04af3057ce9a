using Mn102.Emulation.Peripherals.Osd.Model;

namespace Mn102.Emulation.Peripherals.Osd.Drawing;

/// <summary>
/// The layers of the screen, for a viewer that hides some. The first three bits follow the order of
/// <see cref="Layer"/>.
/// </summary>
[Flags]
internal enum ScreenLayers
{
    None = 0,
    Text = 1,
    Graphics = 2,
    Cursor = 4,
    Background = 8,
    Programme = 16,
    All = 31,
}

internal static class LayerExtensions
{
    public static ScreenLayers OnScreen(this Layer layer) => (ScreenLayers)(1 << (int)layer);
}
