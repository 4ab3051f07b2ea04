namespace Readback.Speech;

/// <summary>
/// An event on its way to its handlers. Each event has arguments of a type of its own, which tells whose it is.
/// </summary>
internal readonly struct RaisedEvent(object sender, EventArgs happening)
{
    /// <summary>Calls the handlers, if the event is theirs.</summary>
    public void Offer<T>(EventHandler<T>? handlers)
    {
        if (happening is T own)
            handlers?.Invoke(sender, own);
    }
}
