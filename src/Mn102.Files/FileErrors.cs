using Mn102.Hardware.Input;

namespace Mn102.Files;

/// <summary>Turns each way in which the system can refuse a file into an <see cref="InputException"/>.</summary>
internal static class FileErrors
{
    public static void Attempt(string path, string verb, Action action)
    {
        bool WithResult()
        {
            action();
            return true;
        }

        Attempt(path, verb, WithResult);
    }

    public static T Attempt<T>(string path, string verb, Func<T> action)
    {
        if (path.Length == 0)
            throw new InputException("\"\"", "the file name is empty");
        if (Directory.Exists(path))
            throw new InputException(path, "is a folder, not a file");
        try
        {
            return action();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "no such file");
        }
        catch (UnauthorizedAccessException)
        {
            throw new InputException(path, $"cannot {verb}: permission denied");
        }
        catch (ArgumentOutOfRangeException)
        {
            throw new InputException(path, $"cannot {verb}: the system allows no file of this size");
        }
        catch (Exception error) when (error is IOException or ArgumentException or NotSupportedException)
        {
            throw new InputException(path, $"cannot {verb}: {error.Message}");
        }
    }
}
