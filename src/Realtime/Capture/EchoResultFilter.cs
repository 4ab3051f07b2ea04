using Readback.Dsp;

namespace Readback.Realtime;

/// <summary>The last defence against obeying a reply: it remembers which frames of the last minute may have been only echo.</summary>
internal sealed class EchoResultFilter
{
    private const float MinEchoShare = 0.85f;

    private readonly bool[] wasEchoOnly = new bool[60 * Timing.FramesPerSecond];

    public void Observe(long frame, bool isEchoOnly) => wasEchoOnly[frame % wasEchoOnly.Length] = isEchoOnly;

    /// <summary>Whether a result that spans these frames is the loop's own voice.</summary>
    public bool IsEcho(long first, long end)
    {
        var echoFrames = 0;
        for (var frame = Math.Max(first, end - wasEchoOnly.Length); frame < end; frame++)
            echoFrames += wasEchoOnly[frame % wasEchoOnly.Length] ? 1 : 0;
        return echoFrames > 0 && echoFrames >= MinEchoShare * (end - first);
    }
}
