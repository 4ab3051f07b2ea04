using System.Runtime.InteropServices;
using System.Text;

namespace Readback.Actions;

/// <summary>macOS, through Quartz events, posted where the keyboard's own enter the window server.</summary>
internal sealed partial class QuartzKeys : IKeyDevice
{
    private const string CoreGraphics = "/System/Library/Frameworks/CoreGraphics.framework/CoreGraphics";
    private const string CoreFoundation = "/System/Library/Frameworks/CoreFoundation.framework/CoreFoundation";
    private const int HidEventTap = 0, HidSystemState = 1;
    private const ulong Shift = 1 << 17, Control = 1 << 18, Option = 1 << 19, Command = 1 << 20;

    private ulong modifiers;
    private bool isAllowed;

    /// <summary>Without permission, events are dropped with no error. The request shows the system's dialogue once.</summary>
    public void PrepareToSend()
    {
        isAllowed = isAllowed || CGRequestPostEventAccess() != 0;
        if (!isAllowed)
            throw new ActionException("keys need permission: add the terminal to Privacy & Security > Accessibility");
    }

    public void Send(Key key, bool isDown)
    {
        var code = CodeOf(key);
        modifiers = isDown ? modifiers | FlagOf(key) : modifiers & ~FlagOf(key);
        Post(code, isDown, text: null);
    }

    public bool TrySend(Rune character)
    {
        Post(code: 0, isDown: true, character.ToString());
        Post(code: 0, isDown: false, character.ToString());
        return true;
    }

    public bool IsDown(Key key) => CGEventSourceKeyState(HidSystemState, CodeOf(key)) != 0;

    public void Dispose()
    {
    }

    private static ushort CodeOf(Key key) => key.MacCode ?? throw new ActionException($"a Mac has no key {key.Name}");

    private static ulong FlagOf(Key key) => key.Name switch
    {
        "Shift" or "RightShift" => Shift,
        "Ctrl" or "RightCtrl" => Control,
        "Alt" or "RightAlt" => Option,
        "Win" or "RightWin" => Command,
        _ => 0,
    };

    /// <summary>Each event carries the modifiers that are down, since a posted one does not reliably inherit them.</summary>
    private void Post(ushort code, bool isDown, string? text)
    {
        var keyEvent = CGEventCreateKeyboardEvent(source: 0, code, (byte)(isDown ? 1 : 0));
        if (keyEvent == 0)
            throw new ActionException("macOS refused the key");
        if (text is not null)
            CGEventKeyboardSetUnicodeString(keyEvent, (nuint)text.Length, text);
        CGEventSetFlags(keyEvent, CGEventGetFlags(keyEvent) & ~(Shift | Control | Option | Command) | modifiers);
        CGEventPost(HidEventTap, keyEvent);
        CFRelease(keyEvent);
    }

    [LibraryImport(CoreGraphics, StringMarshalling = StringMarshalling.Utf16)]
    private static partial void CGEventKeyboardSetUnicodeString(nint keyEvent, nuint length, string text);

    [LibraryImport(CoreGraphics)]
    private static partial byte CGRequestPostEventAccess();

    [LibraryImport(CoreGraphics)]
    private static partial nint CGEventCreateKeyboardEvent(nint source, ushort key, byte isDown);

    [LibraryImport(CoreGraphics)]
    private static partial ulong CGEventGetFlags(nint keyEvent);

    [LibraryImport(CoreGraphics)]
    private static partial void CGEventSetFlags(nint keyEvent, ulong flags);

    [LibraryImport(CoreGraphics)]
    private static partial void CGEventPost(int tap, nint keyEvent);

    [LibraryImport(CoreGraphics)]
    private static partial byte CGEventSourceKeyState(int state, ushort key);

    [LibraryImport(CoreFoundation)]
    private static partial void CFRelease(nint item);
}
