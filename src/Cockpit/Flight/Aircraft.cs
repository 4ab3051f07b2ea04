namespace Readback.Cockpit;

/// <summary>The controls and the state of the one aircraft. Each is replaced whole, so any thread may read them.</summary>
internal sealed class Aircraft
{
    private const double MaxStepSeconds = 0.1;

    private volatile Controls controls = new();
    private volatile FlightState flight = new();
    private volatile bool hasData = true;

    public Controls Controls { get => controls; set => controls = value; }

    public FlightState Flight { get => flight; set => flight = value; }

    /// <summary>False while an outside simulator that should be giving the state is not.</summary>
    public bool HasData { get => hasData; set => hasData = value; }

    public void Fly(double seconds)
    {
        for (; seconds > 0; seconds -= MaxStepSeconds)
            Flight = FlightModel.Step(Flight, Controls, Math.Min(seconds, MaxStepSeconds));
    }
}
