using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace Readback.Realtime;

/// <summary>Tells the log and the meter "Readback" what a loop is doing.</summary>
internal sealed partial class Telemetry(ILogger logger)
{
    public const string MeterName = "Readback";

    private static readonly Meter Meter = new(MeterName);
    private static readonly Counter<long> Faults = Meter.CreateCounter<long>(
        "readback.faults", "{fault}", "Faults of devices and handlers.");

    public static Counter<long> Frames { get; } = Meter.CreateCounter<long>(
        "readback.frames", "{frame}", "Frames of 10 ms that were heard.");

    public static Counter<long> DroppedFrames { get; } =
        Meter.CreateCounter<long>("readback.frames.dropped", "{frame}", "Frames that were lost because recognition fell behind.");

    public static Counter<long> Accepted { get; } = Meter.CreateCounter<long>(
        "readback.commands.accepted", "{command}", "Accepted commands.");

    public static Counter<long> Rejected { get; } = Meter.CreateCounter<long>(
        "readback.commands.rejected", "{utterance}", "Rejected utterances.");

    public static Counter<long> BargeIns { get; } =
        Meter.CreateCounter<long>("readback.replies.interrupted", "{reply}", "Replies that a person talked over and stopped.");

    public static Histogram<double> FrameWork { get; } = Meter.CreateHistogram<double>(
        "readback.frame.duration", "s", "The work for one frame.");

    public static Histogram<double> DecisionDelay { get; } =
        Meter.CreateHistogram<double>(
            "readback.decision.delay", "s", "From the end of a command's last word to its result, in audio time.");

    public static Histogram<double> FirstAudio { get; } =
        Meter.CreateHistogram<double>(
            "readback.reply.first_audio", "s", "From starting on a reply to its first sound being ready.");

    public void Fault(string what, Exception? error = null)
    {
        Faults.Add(1);
        LogFault(error, what);
    }

    [LoggerMessage(LogLevel.Information, "{What}")]
    public partial void Recovery(string what);

    [LoggerMessage(LogLevel.Debug, "the {Kind} cannot be opened yet")]
    public partial void Retry(string kind, Exception error);

    [LoggerMessage(LogLevel.Warning, "{What}")]
    private partial void LogFault(Exception? error, string what);
}
