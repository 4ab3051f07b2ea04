namespace Readback.Realtime;

/// <summary>Does something when it is disposed.</summary>
internal sealed class Closer(Action close) : IDisposable
{
    public void Dispose() => close();
}
