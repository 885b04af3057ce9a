using System.ComponentModel;
using System.Diagnostics;

namespace Mn102.Cli.Hosting;

internal static class Browser
{
    /// <summary>Without a desktop, the system would start a text browser over the terminal.</summary>
    private static bool HasDesktop =>
        OperatingSystem.IsWindows() || OperatingSystem.IsMacOS() || IsSet("DISPLAY") || IsSet("WAYLAND_DISPLAY");

    public static bool TryOpen(Uri address)
    {
        if (!HasDesktop)
            return false;
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
            return true;
        }
        catch (Win32Exception)
        {
            return false;
        }
    }

    private static bool IsSet(string variable) => !string.IsNullOrEmpty(Environment.GetEnvironmentVariable(variable));
}
