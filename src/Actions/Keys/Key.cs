using System.Text;

namespace Readback.Actions;

/// <summary>A key by its place on the keyboard, which is how games read it, and named as in the US layout.</summary>
/// <param name="Names">With spaces between them, the usual one first.</param>
/// <param name="EventCode">Linux's, from input-event-codes.h.</param>
/// <param name="ScanCode">Windows's, in scan code set 1, with E0 before that of an extended key.</param>
/// <param name="MacCode">The virtual key code of Carbon's Events.h; null if a Mac has no such key.</param>
internal sealed record Key(string Names, ushort EventCode, ushort ScanCode, ushort? MacCode)
{
    public static IReadOnlyList<Key> All { get; } =
    [
        new("A", 30, 0x1E, 0x00), new("B", 48, 0x30, 0x0B), new("C", 46, 0x2E, 0x08), new("D", 32, 0x20, 0x02),
        new("E", 18, 0x12, 0x0E), new("F", 33, 0x21, 0x03), new("G", 34, 0x22, 0x05), new("H", 35, 0x23, 0x04),
        new("I", 23, 0x17, 0x22), new("J", 36, 0x24, 0x26), new("K", 37, 0x25, 0x28), new("L", 38, 0x26, 0x25),
        new("M", 50, 0x32, 0x2E), new("N", 49, 0x31, 0x2D), new("O", 24, 0x18, 0x1F), new("P", 25, 0x19, 0x23),
        new("Q", 16, 0x10, 0x0C), new("R", 19, 0x13, 0x0F), new("S", 31, 0x1F, 0x01), new("T", 20, 0x14, 0x11),
        new("U", 22, 0x16, 0x20), new("V", 47, 0x2F, 0x09), new("W", 17, 0x11, 0x0D), new("X", 45, 0x2D, 0x07),
        new("Y", 21, 0x15, 0x10), new("Z", 44, 0x2C, 0x06),

        new("1", 2, 0x02, 0x12), new("2", 3, 0x03, 0x13), new("3", 4, 0x04, 0x14), new("4", 5, 0x05, 0x15),
        new("5", 6, 0x06, 0x17), new("6", 7, 0x07, 0x16), new("7", 8, 0x08, 0x1A), new("8", 9, 0x09, 0x1C),
        new("9", 10, 0x0A, 0x19), new("0", 11, 0x0B, 0x1D),

        new("F1", 59, 0x3B, 0x7A), new("F2", 60, 0x3C, 0x78), new("F3", 61, 0x3D, 0x63), new("F4", 62, 0x3E, 0x76),
        new("F5", 63, 0x3F, 0x60), new("F6", 64, 0x40, 0x61), new("F7", 65, 0x41, 0x62), new("F8", 66, 0x42, 0x64),
        new("F9", 67, 0x43, 0x65), new("F10", 68, 0x44, 0x6D), new("F11", 87, 0x57, 0x67), new("F12", 88, 0x58, 0x6F),
        new("F13", 183, 0x64, 0x69), new("F14", 184, 0x65, 0x6B), new("F15", 185, 0x66, 0x71), new("F16", 186, 0x67, 0x6A),
        new("F17", 187, 0x68, 0x40), new("F18", 188, 0x69, 0x4F), new("F19", 189, 0x6A, 0x50), new("F20", 190, 0x6B, 0x5A),
        new("F21", 191, 0x6C, null), new("F22", 192, 0x6D, null), new("F23", 193, 0x6E, null), new("F24", 194, 0x76, null),

        new("Shift LeftShift", 42, 0x2A, 0x38), new("RightShift", 54, 0x36, 0x3C), new("Ctrl LeftCtrl Control", 29, 0x1D, 0x3B),
        new("RightCtrl", 97, 0xE01D, 0x3E), new("Alt LeftAlt Option", 56, 0x38, 0x3A), new("RightAlt AltGr", 100, 0xE038, 0x3D),
        new("Win Super Meta Cmd", 125, 0xE05B, 0x37), new("RightWin", 126, 0xE05C, 0x36),

        new("Esc Escape", 1, 0x01, 0x35), new("Tab", 15, 0x0F, 0x30), new("Space", 57, 0x39, 0x31),
        new("Enter Return", 28, 0x1C, 0x24), new("Backspace", 14, 0x0E, 0x33), new("CapsLock", 58, 0x3A, 0x39),
        new("ScrollLock", 70, 0x46, null), new("NumLock", 69, 0x45, 0x47), new("PrintScreen", 99, 0xE037, null),
        new("Menu", 127, 0xE05D, 0x6E), new("Insert Ins", 110, 0xE052, 0x72), new("Delete Del", 111, 0xE053, 0x75),
        new("Home", 102, 0xE047, 0x73), new("End", 107, 0xE04F, 0x77), new("PageUp PgUp", 104, 0xE049, 0x74),
        new("PageDown PgDn", 109, 0xE051, 0x79), new("Up", 103, 0xE048, 0x7E), new("Down", 108, 0xE050, 0x7D),
        new("Left", 105, 0xE04B, 0x7B), new("Right", 106, 0xE04D, 0x7C),

        new("Minus -", 12, 0x0C, 0x1B), new("Equals =", 13, 0x0D, 0x18), new("LeftBracket [", 26, 0x1A, 0x21),
        new("RightBracket ]", 27, 0x1B, 0x1E), new("Semicolon ;", 39, 0x27, 0x29), new("Apostrophe '", 40, 0x28, 0x27),
        new("Grave `", 41, 0x29, 0x32), new("Backslash \\", 43, 0x2B, 0x2A), new("Comma ,", 51, 0x33, 0x2B),
        new("Period .", 52, 0x34, 0x2F), new("Slash /", 53, 0x35, 0x2C),

        new("Numpad0", 82, 0x52, 0x52), new("Numpad1", 79, 0x4F, 0x53), new("Numpad2", 80, 0x50, 0x54),
        new("Numpad3", 81, 0x51, 0x55), new("Numpad4", 75, 0x4B, 0x56), new("Numpad5", 76, 0x4C, 0x57),
        new("Numpad6", 77, 0x4D, 0x58), new("Numpad7", 71, 0x47, 0x59), new("Numpad8", 72, 0x48, 0x5B),
        new("Numpad9", 73, 0x49, 0x5C), new("NumpadPeriod", 83, 0x53, 0x41), new("NumpadPlus", 78, 0x4E, 0x45),
        new("NumpadMinus", 74, 0x4A, 0x4E), new("NumpadMultiply", 55, 0x37, 0x43), new("NumpadDivide", 98, 0xE035, 0x4B),
        new("NumpadEnter", 96, 0xE01C, 0x4C),

        new("Mute", 113, 0xE020, 0x4A), new("VolumeDown", 114, 0xE02E, 0x49), new("VolumeUp", 115, 0xE030, 0x48),
        new("PlayPause", 164, 0xE022, null), new("NextTrack", 163, 0xE019, null), new("PreviousTrack", 165, 0xE010, null),
    ];

    private static Dictionary<string, Key> ByName { get; } = All
        .SelectMany(key => key.Names.Split(' '), (key, name) => KeyValuePair.Create(name, key))
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public string Name => Names.Split(' ')[0];

    /// <summary>The keys that give a character on a US keyboard, if any do.</summary>
    public static Key[]? OnUsLayout(Rune character)
    {
        const string Plain = "abcdefghijklmnopqrstuvwxyz`1234567890-=[]\\;',./";
        const string Shifted = "ABCDEFGHIJKLMNOPQRSTUVWXYZ~!@#$%^&*()_+{}|:\"<>?";
        var place = (Plain + Shifted).IndexOf($"{character}", StringComparison.Ordinal);
        return character.Value == ' ' ? [Named("Space")]
            : place < 0 ? null
            : place < Plain.Length ? [Named($"{Plain[place]}")]
            : [Named("Shift"), Named($"{Plain[place - Plain.Length]}")];
    }

    /// <exception cref="ActionException">There is no such key.</exception>
    public static Key Named(string name) => ByName.GetValueOrDefault(name) ?? throw new ActionException(
        $"'{name}' is no key; keys have names such as G, F5, Enter, PageUp, RightCtrl, Equals and NumpadPlus");
}
