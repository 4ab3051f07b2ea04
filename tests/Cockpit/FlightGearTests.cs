using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Readback.Cockpit;

namespace Readback.Tests;

/// <summary>Against a stand-in on loopback that follows the property server's protocol.</summary>
public class FlightGearTests
{
    [Fact]
    public async Task Controls_are_sent_and_state_is_read_and_what_was_missed_is_sent_on_its_return()
    {
        var (aircraft, log) = (new Aircraft { HasData = false }, new LogBook());
        var tree = new ConcurrentDictionary<string, string>
        {
            ["/position/altitude-ft"] = "7512.25",
            ["/velocities/airspeed-kt"] = "180",
        };
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        using CancellationTokenSource stop = new(), away = new();
        var link = new FlightGearLink(
            new DnsEndPoint("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port), aircraft, log).RunAsync(stop.Token);

        var serving = ServeAsync(listener, tree, away.Token);
        aircraft.Controls = aircraft.Controls with { Heading = 270, Flaps = 2 };
        await Eventually.HoldsAsync(() => aircraft.HasData && tree.ContainsKey("/controls/flight/flaps"));
        Assert.Equal(
            ["270", "dg-heading-hold", "0.667"],
            [tree["/autopilot/settings/heading-bug-deg"], tree["/autopilot/locks/heading"], tree["/controls/flight/flaps"]]);
        Assert.Equal("Altitude 7 thousand 5 hundred feet.", AskAltitude(aircraft));
        Assert.False(tree.ContainsKey("/controls/gear/gear-down"));

        await away.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => serving);
        await Eventually.HoldsAsync(() => !aircraft.HasData);
        Assert.StartsWith("Unable", AskAltitude(aircraft));
        aircraft.Controls = aircraft.Controls with { IsGearDown = true };

        _ = ServeAsync(listener, tree, stop.Token);
        await Eventually.HoldsAsync(() => aircraft.HasData);
        Assert.Equal("true", tree["/controls/gear/gear-down"]);
        Assert.True(log.Has("cannot be reached"));
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<Exception>(() => link);
    }

    private static string AskAltitude(Aircraft aircraft) =>
        new Copilot(aircraft, TimeProvider.System).Answer(
            new Order("ask", new Dictionary<string, string> { ["what"] = "altitude" }, "", 1));

    /// <summary>Like the real one, it decorates its answers until it is put in data mode.</summary>
    private static async Task ServeAsync(
        TcpListener listener, ConcurrentDictionary<string, string> tree, CancellationToken cancellation)
    {
        using var client = await listener.AcceptTcpClientAsync(cancellation);
        using var reader = new StreamReader(client.GetStream());
        await using var writer = new StreamWriter(client.GetStream()) { AutoFlush = true };
        for (var isRaw = false; await reader.ReadLineAsync(cancellation) is { } line;)
        {
            var words = line.Split(' ', 3);
            isRaw |= words is ["data"];
            if (words is ["set", var name, var value])
                tree[name] = value;
            if (words is ["get", var asked])
                await writer.WriteAsync(
                    isRaw
                        ? $"{tree.GetValueOrDefault(asked)}\r\n"
                        : $"{asked} = '{tree.GetValueOrDefault(asked)}' (double)\r\n/> ");
        }
    }
}
