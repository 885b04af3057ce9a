namespace Mn102.Tests.Support;

internal static class Mutations
{
    /// <summary>Room for a few images of the whole address space.</summary>
    private const long MostAllocated = 256 << 20;

    /// <summary>
    /// Seeded copies of a file with a few bytes replaced, removed or copied from elsewhere in it. It fails the test if
    /// reading one allocates without bounds.
    /// </summary>
    public static IEnumerable<byte[]> Of(byte[] original, int count)
    {
        var random = new Random(102);
        for (var i = 0; i < count; i++)
        {
            List<byte> bytes = [.. original];
            for (var edits = random.Next(1, 4); edits > 0; edits--)
            {
                // The ends of a file hold its tables.
                var offset = random.Next(Math.Min(bytes.Count, 400));
                var at = random.Next(3) switch
                {
                    0 => offset,
                    1 => bytes.Count - 1 - offset,
                    _ => random.Next(bytes.Count),
                };
                if (random.Next(6) == 0)
                    bytes.RemoveAt(at);
                else
                    bytes[at] = random.Next(2) == 0 ? (byte)random.Next(256) : bytes[random.Next(bytes.Count)];
            }

            var before = GC.GetAllocatedBytesForCurrentThread();
            yield return [.. bytes];
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, long.MinValue, MostAllocated);
        }
    }
}
