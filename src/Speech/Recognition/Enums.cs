namespace Readback.Speech.Recognition;

public enum AudioSignalProblem { None, TooNoisy, NoSignal, TooLoud, TooSoft, TooFast, TooSlow }

public enum AudioState { Stopped, Silence, Speech }

[Flags]
public enum DisplayAttributes
{
    None = 0,
    ZeroTrailingSpaces = 2,
    OneTrailingSpace = 4,
    TwoTrailingSpaces = 8,
    ConsumeLeadingSpaces = 16,
}

public enum RecognizeMode { Single, Multiple }

public enum RecognizerState { Stopped, Listening }

public enum SubsetMatchingMode { Subsequence, OrderedSubset, SubsequenceContentRequired, OrderedSubsetContentRequired }
