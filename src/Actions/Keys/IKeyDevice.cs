using System.Text;

namespace Readback.Actions;

/// <summary>A system's way to press keys, and to see which are down whichever window has the focus.</summary>
internal interface IKeyDevice : IDisposable
{
    /// <exception cref="ActionException">The system offers none, or not to this user.</exception>
    static IKeyDevice Open() =>
        OperatingSystem.IsWindows() ? new WindowsKeys()
        : OperatingSystem.IsMacOS() ? new QuartzKeys()
        : Environment.GetEnvironmentVariable("WAYLAND_DISPLAY") is null or ""
            && Environment.GetEnvironmentVariable("DISPLAY") is { Length: > 0 } display ? new X11Keys(display)
        : new EvdevKeys();

    /// <summary>Does what <see cref="Send"/> needs done first, which may take the system a moment.</summary>
    /// <exception cref="ActionException">Keys cannot be pressed.</exception>
    void PrepareToSend()
    {
    }

    /// <exception cref="ActionException">The system refused.</exception>
    void Send(Key key, bool isDown);

    /// <summary>Sends a character as such, whatever the layout. Returns false if this system takes only keys.</summary>
    /// <exception cref="ActionException">The system refused.</exception>
    bool TrySend(Rune character) => false;

    /// <summary>The keys that give a character, if any do.</summary>
    Key[]? ChordFor(Rune character) => Key.OnUsLayout(character);

    /// <exception cref="ActionException">The system does not tell.</exception>
    bool IsDown(Key key);
}
