namespace Readback.Decoding;

/// <summary>
/// What the search is to do at a step. Of several, the last here wins. The remote protocol sends these numbers.
/// </summary>
internal enum DecoderControl : byte
{
    Decode,

    /// <summary>Decode, and treat the talk so far as if it had been a pause.</summary>
    ResetContext,

    /// <summary>Let no command begin. One that is under way goes on.</summary>
    Suspend,

    /// <summary>End any utterance now, without waiting for a pause.</summary>
    ForceEndpoint,

    /// <summary>Give up any utterance. A command that was under way is rejected as interrupted.</summary>
    Discard,
}

/// <summary>All of recognition that follows the front end. It runs here, or on a server.</summary>
internal interface IDecoder
{
    /// <summary>What to listen for. It may be set from any thread, which does the work of compiling it.</summary>
    ListeningContext Context { get; set; }

    /// <summary>While it is set, it stands in for <see cref="Context"/>.</summary>
    ListeningContext? FollowUp { get; set; }

    /// <inheritdoc cref="Recognizer.Partial"/>
    string Partial { get; }

    /// <summary>A number that changes when <see cref="Partial"/> does, and costs no allocation.</summary>
    int PartialHash { get; }

    /// <summary>Takes the step that has just ended, and adds any results that are ready.</summary>
    /// <param name="consumedSamples">How much audio there has been.</param>
    void Step(FeatureStream features, DecoderControl control, long consumedSamples, List<VoiceCommand> results);

    /// <summary>Ends the stream, and adds all the results that are still due.</summary>
    void Finish(long consumedSamples, List<VoiceCommand> results);

    /// <summary>Gives, once each, the times at which the wake phrase has been heard to end.</summary>
    bool TryTakeWake(out TimeSpan time);

    /// <summary>Forgets the stream, to begin another.</summary>
    void Restart();

    /// <summary>Says that no more steps will come for now, so none may be held back for them.</summary>
    void EndBlock()
    {
    }
}
