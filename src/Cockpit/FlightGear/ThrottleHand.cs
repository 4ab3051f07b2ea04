namespace Readback.Cockpit;

/// <summary>Sets the thrust. Where there is no autothrottle it holds a speed itself, until the pilot moves the lever.</summary>
internal sealed class ThrottleHand(PropertyPanel panel)
{
    /// <summary>Of a PI controller in velocity form: throttle for each knot gained, and for each knot-second of error.</summary>
    private const double ProportionalGain = 0.04, IntegralGain = 0.006;

    private const double LeverTolerance = 0.03;

    private double? lever;
    private double lastSpeed;
    private double lastSeconds;

    private bool HasAutothrottle => panel.Has(Lever.AutothrottleOn);

    /// <summary>Some controls, with the speed and thrust as the simulator has them.</summary>
    public Controls Observe(Controls controls, FlightState flight)
    {
        if (!(Math.Abs(panel.Read(Lever.Throttle) - lever ?? 1) < LeverTolerance))
            lever = null;
        var thrust = panel.IsOn(Instrument.Autothrottle) ? Thrust.Auto : lever is null ? Thrust.Manual : controls.Thrust;
        var speed = panel.Read(Lever.Speed) is > 0 and var selected ? selected
            : thrust == Thrust.Auto ? controls.Speed
            : Math.Max(flight.Speed, panel.Limits.MinSpeed(0));
        return controls with { Thrust = thrust, Speed = (int)Math.Round(speed) };
    }

    public void Take(Controls controls)
    {
        panel.Set(Lever.Speed, controls.Speed);
        panel.Set(controls.Thrust == Thrust.Auto ? Lever.AutothrottleOn : Lever.AutothrottleOff);
        (lastSpeed, lastSeconds) = (panel[Instrument.Speed], panel[Instrument.Seconds]);
        Move(controls.Thrust switch
        {
            Thrust.Idle => 0,
            Thrust.Full => 1,
            Thrust.Auto when !HasAutothrottle => panel.Read(Lever.Throttle),
            _ => null,
        });
    }

    public void Steer(Controls controls, FlightState flight)
    {
        if (controls.Thrust != Thrust.Auto || lever is not { } before)
            return;
        var seconds = Math.Clamp(panel[Instrument.Seconds] - lastSeconds, 0, 1);
        var change = IntegralGain * (controls.Speed - flight.Speed) * seconds - ProportionalGain * (flight.Speed - lastSpeed);
        (lastSpeed, lastSeconds) = (flight.Speed, panel[Instrument.Seconds]);
        Move(Math.Clamp(before + change, 0, 1));
    }

    private void Move(double? position)
    {
        lever = position;
        if (position is { } value)
            panel.Set(Lever.Throttle, value);
    }
}
