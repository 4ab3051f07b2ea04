namespace Readback.Realtime;

/// <summary>Does something when it is disposed.</summary>
internal sealed class DisposeAction(Action close) : IDisposable
{
    public void Dispose() => close();
}
