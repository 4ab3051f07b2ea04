namespace Readback.Realtime;

/// <summary>Wakes one waiting thread. Unlike a channel's own waits, it neither allocates nor spins.</summary>
internal sealed class AutoResetSignal
{
    private readonly object gate = new();
    private bool isSet;

    public void Set()
    {
        lock (gate)
        {
            isSet = true;
            Monitor.Pulse(gate);
        }
    }

    /// <summary>Returns at once if it was set since the last wait. False means that the time ran out.</summary>
    public bool Wait(int milliseconds = Timeout.Infinite)
    {
        lock (gate)
        {
            if (!isSet)
                Monitor.Wait(gate, milliseconds);
            var wasSet = isSet;
            isSet = false;
            return wasSet;
        }
    }
}
