namespace Readback.Cockpit;

/// <summary>Watches for what cannot wait.</summary>
internal static class Warnings
{
    /// <summary>The most pressing warning, as it is spoken; null if all is well.</summary>
    /// <param name="knowsTerrain">Whether the flight is in our own world, so that the ground ahead is known.</param>
    public static string? For(FlightState flight, Controls controls, bool knowsTerrain)
    {
        if (flight.Phase != Phase.Flying)
            return null;
        var isLanding = controls.IsApproaching && (!knowsTerrain || Autopilot.IsOnFinal(flight));
        if (!isLanding && (knowsTerrain || !controls.IsGearDown) && MinClearance(flight, knowsTerrain) < 300)
            return "Terrain! Pull up!";

        // An outside simulator may be flying a slower type, so there the nose must be high as well.
        if (flight.Speed < 1.07 * Limits.StallSpeed((int)flight.FlapsTravel)
            && flight.Height > 50 && (knowsTerrain || flight.Pitch > 12))
            return "Stall! Stall!";
        if (flight.Speed > Limits.MaxSpeed(controls) + 8)
            return "Overspeed!";
        return isLanding && flight.Height < 700 && !controls.IsGearDown ? "Too low! Gear!" : null;
    }

    /// <summary>Over the next half minute, if a climb goes on and a descent lasts 8 s more.</summary>
    private static double MinClearance(FlightState flight, bool knowsTerrain) => Enumerable.Range(0, 7).Min(step =>
    {
        var (east, north) = World.Ahead(flight, 5 * step);
        var altitude = flight.Altitude + flight.VerticalSpeed * Math.Min(5 * step, flight.VerticalSpeed < 0 ? 8 : 30) / 60;
        return altitude - (knowsTerrain ? World.ElevationAt(east, north) : flight.GroundElevation);
    });
}
