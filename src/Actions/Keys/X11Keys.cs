using System.Runtime.InteropServices;
using System.Text;

namespace Readback.Actions;

/// <summary>X11, through the XTEST extension, whose events are a real keyboard's to every client.</summary>
internal sealed partial class X11Keys : IKeyDevice
{
    private const string Xlib = "libX11.so.6", XTest = "libXtst.so.6";

    /// <summary>An X key code is Linux's event code plus this.</summary>
    private const int KeyCodeOffset = 8;

    private readonly byte[] keymap = new byte[32];
    private readonly nint display;

    public X11Keys(string name)
    {
        if (!NativeLibrary.TryLoad(Xlib, out _) || !NativeLibrary.TryLoad(XTest, out _))
            throw new ActionException($"keys need {XTest}; install the package libxtst6, or libXtst");
        display = XOpenDisplay(name);
        if (display == 0)
            throw new ActionException($"the X display {name} cannot be opened");
    }

    public void Send(Key key, bool isDown)
    {
        if (XTestFakeKeyEvent(display, (uint)(key.EventCode + KeyCodeOffset), isDown ? 1 : 0, delay: 0) == 0)
            throw new ActionException("the X server lacks the XTEST extension");
        _ = XSync(display, discard: 0);
    }

    /// <summary>By the current layout. A keysym is a Latin-1 character's own number, or any other's with a flag.</summary>
    public Key[]? ChordFor(Rune character)
    {
        const int CoreKeyboard = 0x100, UnicodeFlag = 0x0100_0000;
        var (keysym, state) = ((nuint)(character.Value | (character.Value > byte.MaxValue ? UnicodeFlag : 0)), new byte[32]);
        _ = XkbGetState(display, CoreKeyboard, state);
        Key[][] modifiers = [[], [Key.Named("Shift")], [Key.Named("AltGr")]];
        var chords =
            from level in modifiers.Index()
            from key in Key.All
            where XkbKeycodeToKeysym(display, (uint)(key.EventCode + KeyCodeOffset), state[0], level.Index) == keysym
            select (Key[])[.. level.Item, key];
        return chords.FirstOrDefault();
    }

    public bool IsDown(Key key)
    {
        _ = XQueryKeymap(display, keymap);
        var code = key.EventCode + KeyCodeOffset;
        return (keymap[code / 8] >> (code % 8) & 1) == 1;
    }

    public void Dispose() => _ = XCloseDisplay(display);

    [LibraryImport(Xlib, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint XOpenDisplay(string name);

    [LibraryImport(Xlib)]
    private static partial int XCloseDisplay(nint display);

    [LibraryImport(Xlib)]
    private static partial int XSync(nint display, int discard);

    [LibraryImport(Xlib)]
    private static partial int XQueryKeymap(nint display, [Out] byte[] keys);

    /// <param name="state">XkbStateRec, whose first byte is the number of the layout.</param>
    [LibraryImport(Xlib)]
    private static partial int XkbGetState(nint display, uint device, [Out] byte[] state);

    [LibraryImport(Xlib)]
    private static partial nuint XkbKeycodeToKeysym(nint display, uint keyCode, int layout, int level);

    [LibraryImport(XTest)]
    private static partial int XTestFakeKeyEvent(nint display, uint keyCode, int isPress, nuint delay);
}
