namespace Readback.Cockpit;

/// <summary>What the copilot flies. Each part of its state is replaced whole, so any thread may read it.</summary>
internal abstract class Aircraft
{
    private volatile Controls controls = new();
    private volatile FlightState flight = new();

    public Controls Controls { get => controls; set => controls = value; }

    public FlightState Flight { get => flight; set => flight = value; }

    public AircraftType Type { get; protected set; } = AircraftType.Jet;

    public Limits Limits => Type.Limits;

    /// <summary>Those that can be flown to from here.</summary>
    public IReadOnlyList<Fix> Fixes { get; protected set; } = [];

    /// <summary>Whether it flies in our own <see cref="World"/>, whose runway and hills are known.</summary>
    public abstract bool IsBuiltIn { get; }

    /// <summary>False while an outside simulator that should be giving the state is not.</summary>
    public virtual bool HasData => true;

    /// <summary>Whether a heading or an altitude engages the autopilot, which nobody has switched off.</summary>
    public virtual bool IsAutopilotArmed => false;

    /// <summary>Whether there is an approach to follow.</summary>
    public virtual bool CanApproach => true;

    /// <summary>Sets some parts of the controls, and returns any of them that the aircraft does not show to be so.</summary>
    public abstract Task<Control> SetAsync(Control parts, Controls wanted);

    /// <summary>Keeps its state up to date until it is cancelled.</summary>
    public abstract Task RunAsync(CancellationToken cancellation);
}
