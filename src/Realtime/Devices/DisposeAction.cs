namespace Readback.Realtime;

/// <summary>Does something when it is disposed.</summary>
internal sealed class DisposeAction(Action action) : IDisposable
{
    public void Dispose() => action();
}
