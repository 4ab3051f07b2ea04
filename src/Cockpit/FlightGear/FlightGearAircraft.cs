using System.Collections.Concurrent;
using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;

namespace Readback.Cockpit;

/// <summary>
/// An aircraft in FlightGear. The simulator is the truth: its state and its controls are read ten times a second.
/// </summary>
/// <param name="type">Null to go by what the simulator says it is flying.</param>
internal sealed partial class FlightGearAircraft(DnsEndPoint server, AircraftType? type, ILogger logger) : Aircraft
{
    private const string ModelProperty = "/sim/aircraft", RootProperty = "/sim/fg-root";

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly ConcurrentQueue<Setting> waiting = [];
    private volatile bool hasData;
    private volatile bool canApproach;
    private volatile bool isDisengaged;
    private Setting? underWay;

    public override bool IsBuiltIn => false;

    public override bool HasData => hasData;

    public override bool IsAutopilotArmed => !isDisengaged;

    public override bool CanApproach => canApproach;

    private bool IsLocal =>
        server.Host == "localhost" || (IPAddress.TryParse(server.Host, out var ip) && IPAddress.IsLoopback(ip));

    public override Task<Control> SetAsync(Control parts, Controls wanted)
    {
        var setting = new Setting(parts, wanted, Flight);
        lock (gate)
        {
            if (hasData)
                waiting.Enqueue(setting);
            else
                setting.Fail();
        }

        return setting.Outcome;
    }

    public override async Task RunAsync(CancellationToken cancellation)
    {
        for (var isReported = false; ; await Task.Delay(RetryInterval, cancellation))
        {
            try
            {
                await FlyAsync(cancellation);
            }
            catch (Exception error) when (error is SocketException or IOException or OperationCanceledException
                && !cancellation.IsCancellationRequested)
            {
                var cause = error is OperationCanceledException ? "it does not answer" : error.Message;
                if (hasData || !isReported)
                    LogAway(logger, server.Host, server.Port, cause);
                isReported = true;
            }
            finally
            {
                LoseData();
            }
        }
    }

    [LoggerMessage(LogLevel.Warning, "FlightGear at {Host}:{Port} cannot be reached ({Cause}); trying again")]
    private static partial void LogAway(ILogger logger, string host, int port, string cause);

    [LoggerMessage(LogLevel.Information, "FlightGear is connected; flying it as a {Type}, with {Fixes} fixes")]
    private static partial void LogConnected(ILogger logger, string type, int fixes);

    [LoggerMessage(
        LogLevel.Warning, "FlightGear listens on port {Port} of every address, and asks no password; block it in your firewall")]
    private static partial void LogExposed(ILogger logger, int port);

    private async Task FlyAsync(CancellationToken cancellation)
    {
        using var client = await PropertyClient.ConnectAsync(server, cancellation);
        var about = await client.GetAsync([ModelProperty, RootProperty], cancellation);
        var fixFile = Path.Join(about[RootProperty], "Navaids", "fix.dat.gz");
        var navigator = new Navigator(IsLocal && File.Exists(fixFile) ? fixFile : null);
        Type = type ?? AircraftType.For(about[ModelProperty]);
        var panel = new PropertyPanel(client, Type);
        var pilot = new PilotFlying(panel);
        Controls = new Controls { IsAutopilotOn = false };

        for (; ; await Task.Delay(PollInterval, cancellation))
        {
            if (hasData)
                Controls = Act(pilot, panel);
            await panel.RefreshAsync(cancellation);
            Observe(pilot, panel, navigator);
            if (!hasData)
                Greet();
            hasData = true;
        }
    }

    /// <summary>The switches are not taken into our controls here: they count only when they are read back.</summary>
    private Controls Act(PilotFlying pilot, PropertyPanel panel)
    {
        var controls = Controls;
        if (underWay is null && waiting.TryDequeue(out underWay))
        {
            var (parts, wanted) = (underWay.Parts, underWay.Wanted);
            Switches.Set(panel, parts, wanted);
            isDisengaged = parts.HasFlag(Control.Autopilot) ? !wanted.IsAutopilotOn : isDisengaged;
            controls = pilot.Take(parts, controls.With(parts & ~Switches.Parts, wanted), Flight);
        }

        return pilot.Steer(controls, Flight, Fixes);
    }

    private void Observe(PilotFlying pilot, PropertyPanel panel, Navigator navigator)
    {
        var flight = navigator.Observe(panel, Flight);
        var shown = pilot.Observe(Switches.Read(panel, Controls), flight);
        isDisengaged |= Controls.IsAutopilotOn && !shown.IsAutopilotOn;
        (Flight, Controls, Fixes, canApproach) = (flight, shown, navigator.Fixes, pilot.CanApproach);
        if (underWay?.Observe(shown, flight, panel) == true)
            underWay = null;
    }

    private void Greet()
    {
        LogConnected(logger, Type.Name, Fixes.Count);
        if (IsLocal && IsExposed())
            LogExposed(logger, server.Port);
    }

    /// <summary>FlightGear takes an address to listen on, and ignores it.</summary>
    private bool IsExposed()
    {
        try
        {
            return IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
                .Any(listener => listener.Port == server.Port && !IPAddress.IsLoopback(listener.Address));
        }
        catch (NetworkInformationException)
        {
            return false;
        }
    }

    /// <summary>What was not shown is not kept for later, when it may no longer be wanted.</summary>
    private void LoseData()
    {
        lock (gate)
        {
            hasData = false;
            underWay?.Fail();
            while (waiting.TryDequeue(out underWay))
                underWay.Fail();
        }
    }
}
