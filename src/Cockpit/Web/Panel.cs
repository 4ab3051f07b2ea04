using Readback.Synthesis;

namespace Readback.Cockpit;

/// <summary>What the page may change. Whatever is left out stays as it is.</summary>
internal sealed record Settings(float? Noise, string? Voice, string? Style, bool? Muted)
{
    /// <summary>Returns false, and changes nothing, if a value is not one of those on offer.</summary>
    public bool ApplyTo(FlightDeck deck)
    {
        var voice = Voice is null ? deck.Voices.Chosen : Array.Find(deck.Voices.All, choice => choice.Name == Voice);
        var style = Style is null
            ? deck.Style
            : Enum.GetValues<SpeakingStyle>().Cast<SpeakingStyle?>().FirstOrDefault(one => Panel.NameOf(one!.Value) == Style);
        if (voice is null || style is null || Noise is < 0 or > 1)
            return false;
        (deck.Voices.Chosen, deck.Style) = (voice, style.Value);
        deck.Mixer.Noise = Noise ?? deck.Mixer.Noise;
        deck.Loop.IsMuted = Muted ?? deck.Loop.IsMuted;
        return true;
    }
}

/// <summary>Everything that the page shows, as <c>GET /state</c> gives it.</summary>
internal static class Panel
{
    public static string NameOf(Enum value) => value.ToString().ToLowerInvariant();

    public static object Of(FlightDeck deck)
    {
        var (controls, flight) = (deck.Aircraft.Controls, deck.Aircraft.Flight);
        return new
        {
            SelectedHeading = controls.Heading,
            SelectedAltitude = controls.Altitude,
            SelectedSpeed = controls.Speed,
            controls.Flaps,
            Gear = controls.IsGearDown ? "down" : "up",
            Autopilot = controls.IsAutopilotOn,
            Approach = controls.IsApproaching,
            Thrust = NameOf(controls.Thrust),
            Lights = Enum.GetValues<Lights>().Where(light => controls.Lights.HasFlag(light)).Select(light => NameOf(light)),
            controls.Frequency,
            controls.Squawk,
            flight.Heading,
            flight.Altitude,
            flight.Height,
            flight.Speed,
            flight.VerticalSpeed,
            flight.Pitch,
            flight.Bank,
            flight.East,
            flight.North,
            flight.Fuel,
            flight.GearTravel,
            flight.FlapsTravel,
            Phase = NameOf(flight.Phase),
            StallSpeed = Limits.StallSpeed((int)flight.FlapsTravel),
            LimitSpeed = Limits.MaxSpeed(controls),
            deck.Warning,
            FlightGear = !deck.IsLinked ? null : deck.Aircraft.HasData ? "connected" : "away",
            Hills = deck.IsLinked ? [] : World.Hills,
            Microphone = deck.Audio.Source,
            deck.Audio.SampleRate,
            deck.Loop.Level,
            deck.Loop.Partial,
            Speaking = deck.Loop.IsSpeaking,
            Muted = deck.Loop.IsMuted,
            Histograms = deck.Loop.GetHistograms(),
            deck.Mixer.Noise,
            Voice = deck.Voices.Chosen.Name,
            Voices = deck.Voices.All.Select(voice => voice.Name),
            Style = NameOf(deck.Style),
            Transcript = deck.Transcript.Lines,
        };
    }
}
