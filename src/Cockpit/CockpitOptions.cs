using System.Net;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace Readback.Cockpit;

/// <summary>How to run the cockpit.</summary>
internal sealed record CockpitOptions
{
    /// <summary>0 for any that is free.</summary>
    public int Port { get; init; }

    /// <summary>A recording to hear, in real time, instead of a microphone.</summary>
    public string? InputFile { get; init; }

    public DnsEndPoint? FlightGear { get; init; }

    /// <summary>What FlightGear is flying; null to ask it.</summary>
    public AircraftType? AircraftType { get; init; }

    public CallSign CallSign { get; init; } = CallSign.Default;

    public IReadOnlyList<string> VoiceFiles { get; init; } = [];

    /// <summary>How many times faster than life the aircraft flies.</summary>
    public double TimeScale { get; init; } = 1;

    public ILogger Logger { get; init; } = NullLogger.Instance;
}
