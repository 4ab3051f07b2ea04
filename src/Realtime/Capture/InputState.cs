namespace Readback.Realtime;

/// <summary>Whether the application wants speech.</summary>
internal enum InputState
{
    Open,

    /// <summary>The push-to-talk button is up. A command that was under way still counts.</summary>
    Released,

    Muted,
}
