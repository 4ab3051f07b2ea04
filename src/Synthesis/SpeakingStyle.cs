namespace Readback.Synthesis;

/// <summary>A manner of speaking.</summary>
public enum SpeakingStyle
{
    /// <summary>Plain speech.</summary>
    Neutral,

    /// <summary>A raised voice.</summary>
    Loud,

    /// <summary>Speech as people make it in noise, to be understood.</summary>
    Lombard,

    /// <summary>High, tense and urgent.</summary>
    Angry,

    /// <summary>
    /// In a live loop, from neutral toward Lombard as the room gets louder. With no microphone to judge by, neutral.
    /// </summary>
    Auto,
}
