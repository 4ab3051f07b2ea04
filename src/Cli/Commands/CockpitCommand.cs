using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using Readback.Cockpit;

namespace Readback.Cli;

/// <summary><c>readback cockpit</c>.</summary>
internal static class CockpitCommand
{
    public static Command Create()
    {
        var port = Arguments.Number("--port", "The port on 127.0.0.1; 0 for any that is free.", 7447, 0, IPEndPoint.MaxPort);
        var input = Arguments.Path("--input", "A recording to hear, in real time, instead of the microphone.");
        var voices = Arguments.Paths("--voice", "More voices to choose from.");
        var timeScale = Arguments.Number("--time-scale", "How many times faster than life to fly.", 1.0, 1, 20);
        var flightGear = Arguments.Parsed(
            "--flightgear",
            "The host and port of FlightGear's property server.",
            "a host and a port, such as localhost:5401",
            text => Uri.TryCreate($"telnet-props://{text}", UriKind.Absolute, out var address)
                && address is { Port: > 0, DnsSafeHost.Length: > 0 }
                    ? new DnsEndPoint(address.DnsSafeHost, address.Port)
                    : null);
        var aircraft = Arguments.Path(
            "--aircraft", "What FlightGear is flying: c172p, citation, jet or a file. It is asked by default.");
        var callSign = Arguments.Parsed(
            "--call-sign", $"What to answer to. [default: {CallSign.Default.Spoken}]", CallSign.Forms, CallSign.Parse);
        var command = new Command("cockpit", "Fly a simulator in the browser, by voice.")
        {
            port, input, callSign, flightGear, aircraft, voices, timeScale,
        };
        command.Validators.Add(result =>
        {
            if (result.GetResult(aircraft) is not null && result.GetResult(flightGear) is null)
                result.AddError("Option '--aircraft' needs '--flightgear'.");
        });
        command.SetAction(async (parsed, cancellation) =>
        {
            await using var cockpit = await CockpitServer.StartAsync(new CockpitOptions
            {
                Port = parsed.GetValue(port),
                InputFile = parsed.GetValue(input),
                FlightGear = parsed.GetValue(flightGear),
                AircraftType = parsed.GetValue(aircraft) is { } name ? LoadAircraft(name) : null,
                CallSign = parsed.GetValue(callSign) ?? CallSign.Default,
                VoiceFiles = parsed.GetValue(voices) ?? [],
                TimeScale = parsed.GetValue(timeScale),
                Logger = Messages.Logger,
            });
            Messages.Note($"listening on {cockpit.Address}");
            if (Messages.Terminal is not null)
                OpenBrowser(cockpit.Address);
            await Task.Delay(Timeout.Infinite, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            return ExitCode.Done;
        });
        return command;
    }

    private static AircraftType LoadAircraft(string name)
    {
        try
        {
            return AircraftFile.Load(name);
        }
        catch (InvalidDataException error)
        {
            throw new ReadbackException(error.Message, error);
        }
    }

    private static void OpenBrowser(Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.ToString()) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            Messages.Note("open that address in a browser");
        }
    }
}
