using System.Collections.Concurrent;
using Mn102.Emulation.Board.Parts;

namespace Mn102.Emulation.Hosting;

/// <summary>
/// Joins a terminal on the board to streams of the host. Input is read on a thread of its own, and handed over between
/// runs.
/// </summary>
internal sealed class SerialLink : IDisposable
{
    /// <summary>
    /// The terminal is kept just busy enough, so that a flood of input waits in the host's pipe and not in memory.
    /// </summary>
    private const int ChunkBytes = 1024;

    private readonly BlockingCollection<byte[]> _input = new(boundedCapacity: 64);
    private readonly UartTerminal _terminal;
    private readonly Stream _output;
    private readonly MemoryStream _unwritten = new();
    private readonly Thread _reader;
    private bool _isBroken;

    public SerialLink(UartTerminal terminal, Stream input, Stream output)
    {
        _terminal = terminal;
        _output = output;
        terminal.Received += _unwritten.WriteByte;
        _reader = new Thread(() => ReadAll(input)) { IsBackground = true };
        _reader.Start();
    }

    public bool MaySendMore => !_input.IsCompleted;

    /// <summary>
    /// Input from a file or a short pipe is all there after this, so that such a run is the same every time.
    /// </summary>
    public void WaitForInput(TimeSpan atMost) => _reader.Join(atMost);

    public void Exchange()
    {
        while (_terminal.Backlog < ChunkBytes && _input.TryTake(out var chunk))
            _terminal.Send(chunk);
        Flush();
    }

    public void Dispose()
    {
        _terminal.Received -= _unwritten.WriteByte;
        Flush();
    }

    private void Flush()
    {
        try
        {
            if (_unwritten.Length > 0 && !_isBroken)
            {
                _unwritten.WriteTo(_output);
                _output.Flush();
            }
        }
        catch (IOException)
        {
            // The other end has gone, as a cable can be pulled; the firmware runs on.
            _isBroken = true;
        }

        _unwritten.SetLength(0);
    }

    private void ReadAll(Stream input)
    {
        try
        {
            var buffer = new byte[ChunkBytes];
            while (true)
            {
                var count = input.Read(buffer);
                if (count == 0)
                    break;
                _input.Add(buffer[..count]);
            }
        }
        catch (Exception error) when (error is IOException or ObjectDisposedException)
        {
            // An input that fails counts as having ended.
        }

        _input.CompleteAdding();
    }
}
