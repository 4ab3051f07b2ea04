using System.Diagnostics;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;

namespace Readback.Cockpit;

/// <summary>
/// Keeps FlightGear's controls as ours, and our state as its, over its property server (<c>fgfs --telnet=PORT</c>).
/// In the server's data mode a <c>set</c> is not answered, and a <c>get</c> is answered by the bare value on a line.
/// </summary>
internal sealed partial class FlightGearLink(DnsEndPoint server, Aircraft aircraft, ILogger logger)
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(3);

    /// <summary>What FlightGear is known to have been told. Changes made while it is away are sent when it is back.</summary>
    private Controls lastSent = new();

    public async Task RunAsync(CancellationToken cancellation)
    {
        for (var isReported = false; ; await Task.Delay(RetryInterval, cancellation))
        {
            try
            {
                await ExchangeAsync(cancellation);
            }
            catch (Exception error) when (error is SocketException or IOException or OperationCanceledException
                && !cancellation.IsCancellationRequested)
            {
                if (aircraft.HasData || !isReported)
                    LogAway(
                        logger,
                        server.Host,
                        server.Port,
                        error is OperationCanceledException ? "it does not answer" : error.Message);
                (aircraft.HasData, isReported) = (false, true);
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "FlightGear at {Host}:{Port} cannot be reached ({Cause}); trying again")]
    private static partial void LogAway(ILogger logger, string host, int port, string cause);

    [LoggerMessage(LogLevel.Information, "FlightGear is connected")]
    private static partial void LogConnected(ILogger logger);

    /// <summary>A property that the aircraft does not have comes back empty.</summary>
    private static async Task<double> ReadValueAsync(StreamReader reader, CancellationToken cancellation)
    {
        var line = await reader.ReadLineAsync(cancellation) ?? throw new IOException("it closed the connection");
        return double.TryParse(line, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : 0;
    }

    private async Task ExchangeAsync(CancellationToken cancellation)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        using var client = new TcpClient { NoDelay = true };
        timeout.CancelAfter(ResponseTimeout);
        await client.ConnectAsync(server.Host, server.Port, timeout.Token);
        using var reader = new StreamReader(client.GetStream());
        await using var writer = new StreamWriter(client.GetStream()) { NewLine = "\r\n" };
        await writer.WriteLineAsync("data");

        for (var last = Stopwatch.GetTimestamp(); ; await Task.Delay(PollInterval, cancellation))
        {
            timeout.CancelAfter(ResponseTimeout);
            var controls = aircraft.Controls;
            foreach (var line in Properties.Changes(lastSent, controls).Concat(Properties.Readings.Select(name => $"get {name}")))
                await writer.WriteLineAsync(line);
            await writer.FlushAsync(timeout.Token);

            var values = new double[Properties.Readings.Length];
            for (var i = 0; i < values.Length; i++)
                values[i] = await ReadValueAsync(reader, timeout.Token);

            // The answers came after the changes, so those have arrived.
            lastSent = controls;
            aircraft.Flight = Properties.ToFlight(values, aircraft.Flight, Stopwatch.GetElapsedTime(last).TotalSeconds);
            last = Stopwatch.GetTimestamp();
            if (!aircraft.HasData)
                LogConnected(logger);
            aircraft.HasData = true;
        }
    }
}
