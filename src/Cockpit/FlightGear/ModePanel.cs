namespace Readback.Cockpit;

/// <summary>
/// Works an autopilot that may know only how to hold a heading, an altitude and a rate of climb. It turns the knobs for the rest:
/// a turn the long way round, and the capture of an altitude. A knob that the pilot turns is the pilot's again.
/// </summary>
internal sealed class ModePanel(PropertyPanel panel)
{
    /// <summary>How far ahead the bug is kept in a turn that an autopilot would make the other way.</summary>
    private const int LeadDegrees = 120;

    private const double CaptureFeet = 25;

    /// <summary>
    /// Near the altitude the rate falls with the distance to go, in feet a minute for each foot, but not below this.
    /// </summary>
    private const double CaptureGain = 6, MinRate = 200;

    /// <summary>
    /// In feet a minute for each knot over a safe margin from the stall: the climb is given up before the speed.
    /// </summary>
    private const double ClimbPerSpareKnot = 100;

    private const int RateStep = 20;

    private int? bug;
    private double? rate;

    /// <summary>1 or -1 during a climb or descent that is ours to end; otherwise 0.</summary>
    private int levelChange;

    /// <summary>
    /// Some controls, with the selections as the simulator has them. One that was never made follows the flight.
    /// </summary>
    public Controls Observe(Controls controls, FlightState flight)
    {
        var heading = World.Compass(panel.Read(Lever.Heading) ?? flight.Heading);
        if (heading != bug)
        {
            controls = controls with { Heading = heading, Turn = 0, Direct = null };
            (controls, bug) = (panel.Has(Lever.Approach) ? controls : controls with { IsApproaching = false }, null);
        }

        var isOn = panel.IsOn(Instrument.Autopilot);
        if (!isOn)
            (rate, levelChange) = (null, 0);
        var altitude = panel.Read(Lever.Altitude) is > 0 and var selected ? selected : 100 * Math.Round(flight.Altitude / 100);
        return controls with { Altitude = (int)Math.Round(altitude), IsAutopilotOn = isOn };
    }

    public void SelectHeading(int heading)
    {
        if (heading != bug)
            panel.Set(Lever.Heading, heading);
        bug = heading;
    }

    /// <summary>
    /// Keeps the bug on the selected heading, or on the way to it. Returns the controls less a turn that is made.
    /// </summary>
    public Controls FollowHeading(Controls controls, FlightState flight)
    {
        var turn = Autopilot.TurnTo(flight, controls.Heading, controls.Turn);
        var isLong = controls is { IsAutopilotOn: true, Turn: not 0 } && Math.Abs(turn) > LeadDegrees;
        SelectHeading(isLong ? World.Compass(flight.Heading + Math.Sign(turn) * LeadDegrees) : controls.Heading);
        return isLong || !controls.IsAutopilotOn ? controls : controls with { Turn = 0 };
    }

    public void BeginLevelChange(Controls controls, FlightState flight)
    {
        (rate, levelChange) = (null, Math.Sign(controls.Altitude - flight.Altitude) is not 0 and var way ? way : 1);
        FollowLevelChange(controls, flight);
    }

    public void FollowLevelChange(Controls controls, FlightState flight)
    {
        if (levelChange == 0)
            return;
        var toGo = levelChange * (controls.Altitude - flight.Altitude);
        if (toGo > CaptureFeet && (controls.Rate ?? panel.Limits.ClimbRate) is { } asked)
        {
            Climb(levelChange * Math.Min(asked, Math.Max(MinRate, CaptureGain * toGo)), flight);
            return;
        }

        panel.Set(Lever.HoldAltitude);
        (rate, levelChange) = (null, 0);
    }

    /// <summary>Flies a rate, in feet a minute, with no thought of the selected altitude until it is next followed.</summary>
    public void Climb(double wanted, FlightState flight)
    {
        var most = ClimbPerSpareKnot * Math.Max(0, flight.Speed - 1.1 * panel.Limits.StallSpeed(flight));
        var stepped = RateStep * Math.Round(Math.Min(wanted, most) / RateStep);
        if (stepped != rate)
            panel.Set(Lever.Climb, stepped);
        rate = stepped;
    }
}
