namespace Readback.Dsp;

/// <summary>
/// Changes to make to some speech: a factor for the pitch, length and amplitude of each 5 ms frame, and a colour.
/// </summary>
internal sealed class Perturbation(int frames)
{
    /// <summary>The colour has a value every 500 Hz, from 0 to 8 kHz.</summary>
    public const int ColourPoints = 17;

    public float[] Pitch { get; } = Ones(frames);

    public float[] Stretch { get; } = Ones(frames);

    public float[] Gain { get; } = Ones(frames);

    /// <summary>In decibels. It moves power between frequencies, and leaves each moment as loud as it was.</summary>
    public float[] Colour { get; } = new float[ColourPoints];

    /// <summary>Raises the lowest formants by this factor, and higher ones by less.</summary>
    public float FormantShift { get; set; } = 1;

    public bool ChangesOnlyGain =>
        !Pitch.AsSpan().ContainsAnyExcept(1) && !Stretch.AsSpan().ContainsAnyExcept(1)
            && !Colour.AsSpan().ContainsAnyExcept(0) && FormantShift == 1;

    private static float[] Ones(int count) => [.. Enumerable.Repeat(1f, count)];
}
