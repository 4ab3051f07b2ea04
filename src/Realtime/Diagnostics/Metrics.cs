using System.Diagnostics.Metrics;

namespace Readback.Realtime;

/// <summary>The instruments of the meter "Readback".</summary>
internal static class Metrics
{
    private static readonly Meter Meter = new("Readback");

    public static Counter<long> Faults { get; } = Meter.CreateCounter<long>(
        "readback.faults", "{fault}", "Faults of devices and handlers.");

    public static Counter<long> Frames { get; } = Meter.CreateCounter<long>(
        "readback.frames", "{frame}", "Frames of 10 ms that were heard.");

    public static Counter<long> DroppedFrames { get; } = Meter.CreateCounter<long>(
        "readback.frames.dropped", "{frame}", "Frames that were lost because recognition fell behind.");

    public static Counter<long> Accepted { get; } = Meter.CreateCounter<long>(
        "readback.commands.accepted", "{command}", "Accepted commands.");

    public static Counter<long> Rejected { get; } = Meter.CreateCounter<long>(
        "readback.commands.rejected", "{utterance}", "Rejected utterances.");

    public static Counter<long> BargeIns { get; } = Meter.CreateCounter<long>(
        "readback.replies.interrupted", "{reply}", "Replies that a person talked over and stopped.");

    public static Histogram<double> FrameDuration { get; } = Meter.CreateHistogram<double>(
        "readback.frame.duration", "s", "The work for one frame.");

    public static Histogram<double> DecisionDelay { get; } = Meter.CreateHistogram<double>(
        "readback.decision.delay", "s", "From the end of a command's last word to its result, in audio time.");

    public static Histogram<double> FirstAudio { get; } = Meter.CreateHistogram<double>(
        "readback.reply.first_audio", "s", "From starting on a reply to its first sound being ready.");

    public static void Count(this Counter<long> counter, long amount = 1) =>
        Publish(static (instrument, value) => instrument.Add(value), counter, amount);

    public static void Time(this Histogram<double> histogram, TimeSpan duration) =>
        Publish(static (instrument, value) => instrument.Record(value), histogram, duration.TotalSeconds);

    private static void Publish<TInstrument, TValue>(Action<TInstrument, TValue> publish, TInstrument instrument, TValue value)
    {
        try
        {
            publish(instrument, value);
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            // An application's MeterListener runs on this thread. If it throws, only its own measurement is lost.
        }
    }
}
