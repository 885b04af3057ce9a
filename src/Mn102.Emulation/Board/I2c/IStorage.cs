namespace Mn102.Emulation.Board.I2c;

/// <summary>A part whose contents a scenario or debugger can look at.</summary>
internal interface IStorage
{
    byte[] Contents { get; }
}
