using System.Runtime.CompilerServices;

namespace Readback.Synthesis;

/// <summary>How to say something.</summary>
public sealed record SpeechOptions
{
    internal const float MinRate = 0.25f;
    internal const float MaxRate = 4;
    internal const float MinPitch = 0.5f;
    internal const float MaxPitch = 2;
    internal const float MaxVolume = 4;

    /// <summary>The manner of speaking. The default is neutral.</summary>
    public SpeakingStyle Style { get; init; }

    /// <summary>How far to go toward the style, from 0 for neutral to 1, the default.</summary>
    public float Intensity { get; init => field = Within(value, 0, 1); } = 1;

    /// <summary>A factor on the voice's own speed, from 0.25 to 4.</summary>
    public float Rate { get; init => field = Within(value, MinRate, MaxRate); } = 1;

    /// <summary>A factor on the voice's own pitch, from 0.5 to 2.</summary>
    public float Pitch { get; init => field = Within(value, MinPitch, MaxPitch); } = 1;

    /// <summary>A factor on the amplitude, from 0 to 4. Peaks are limited, never clipped.</summary>
    public float Volume { get; init => field = Within(value, 0, MaxVolume); } = 1;

    /// <summary>The same text, options and seed always give the same sound.</summary>
    public int Seed { get; init; }

    /// <summary>Whether the text is SSML. Otherwise markup is only text.</summary>
    public bool IsSsml { get; init; }

    /// <summary>Whether to read as on the radio: numbers digit by digit, and letters by the spelling alphabet.</summary>
    public bool IsRadio { get; init; }

    private static float Within(float value, float least, float most, [CallerMemberName] string name = "") =>
        value >= least && value <= most
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"It must be from {least} to {most}.");
}
