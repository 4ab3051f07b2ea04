using Readback.Decoding;

namespace Readback.Speech;

/// <summary>What Windows would have installed, and a program must here supply.</summary>
public static class SpeechDefaults
{
    /// <summary>
    /// Takes dictation, and gives a second opinion on every phrase. Set it before the first grammar or recogniser is made, as to
    /// <c>MoonshineRescorer.Load()</c> from the package Readback.Moonshine.
    /// </summary>
    public static IRescorer? Rescorer { get; set; }
}
