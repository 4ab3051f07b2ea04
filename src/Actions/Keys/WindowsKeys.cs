using System.Runtime.InteropServices;
using System.Text;

namespace Readback.Actions;

/// <summary>Windows, by scan code: games that use DirectInput or raw input ignore an event with only a virtual key.</summary>
internal sealed partial class WindowsKeys : IKeyDevice
{
    private const string User32 = "user32.dll";
    private const uint KeyboardInput = 1, ExtendedKey = 1, KeyUp = 2, Unicode = 4, ByScanCode = 8, ScanCodeToVirtualKey = 3;
    private const int VirtualNumpad0 = 0x60, VirtualDecimal = 0x6E;

    public void Send(Key key, bool isDown)
    {
        var flags = ByScanCode | (key.ScanCode > byte.MaxValue ? ExtendedKey : 0) | (isDown ? 0 : KeyUp);

        // Windows works out the virtual key from the scan code, but Wine 8 does not.
        Send(new KeyEvent((ushort)VirtualKeyOf(key), (byte)key.ScanCode, flags, 0, 0));
    }

    public bool TrySend(Rune character)
    {
        foreach (var unit in character.ToString())
        {
            Send(new KeyEvent(0, unit, Unicode, 0, 0));
            Send(new KeyEvent(0, unit, Unicode | KeyUp, 0, 0));
        }

        return true;
    }

    public bool IsDown(Key key) => GetAsyncKeyState(VirtualKeyOf(key)) < 0;

    public void Dispose()
    {
    }

    private static void Send(KeyEvent keyEvent)
    {
        if (SendInput(1, new Input(KeyboardInput, keyEvent, 0, 0), Marshal.SizeOf<Input>()) != 1)
            throw new ActionException($"Windows refused the key: {Marshal.GetLastPInvokeErrorMessage()}");
    }

    /// <summary>Windows maps the keypad's scan codes to the keys that they are without Num Lock, which others share.</summary>
    private static int VirtualKeyOf(Key key) => key.Names switch
    {
        "NumpadPeriod" => VirtualDecimal,
        ['N', 'u', 'm', 'p', 'a', 'd', var digit] => VirtualNumpad0 + digit - '0',
        _ => (int)MapVirtualKeyW(key.ScanCode, ScanCodeToVirtualKey),
    };

    [LibraryImport(User32, SetLastError = true)]
    private static partial uint SendInput(uint count, in Input input, int size);

    [LibraryImport(User32)]
    private static partial short GetAsyncKeyState(int virtualKey);

    [LibraryImport(User32)]
    private static partial uint MapVirtualKeyW(uint code, uint mapping);

    /// <summary>INPUT. Its union is as large as MOUSEINPUT, which has 8 bytes more than KEYBDINPUT.</summary>
    private readonly record struct Input(uint Type, KeyEvent Event, uint Padding, uint MorePadding);

    /// <summary>KEYBDINPUT.</summary>
    private readonly record struct KeyEvent(ushort VirtualKey, ushort ScanCode, uint Flags, uint Time, nuint Extra);
}
