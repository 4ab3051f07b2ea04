namespace Readback.Speech.Synthesis;

public enum PromptBreak { None, ExtraSmall, Small, Medium, Large, ExtraLarge }

public enum PromptEmphasis { NotSet, Strong, Moderate, None, Reduced }

public enum PromptRate { NotSet, ExtraFast, Fast, Medium, Slow, ExtraSlow }

public enum PromptVolume { NotSet, Silent, ExtraSoft, Soft, Medium, Loud, ExtraLoud, Default }

public enum SayAs
{
    SpellOut,
    NumberOrdinal,
    NumberCardinal,
    Date,
    DayMonthYear,
    MonthDayYear,
    YearMonthDay,
    YearMonth,
    MonthYear,
    MonthDay,
    DayMonth,
    Year,
    Month,
    Day,
    Time,
    Time24,
    Time12,
    Telephone,
    Text,
}

public enum SynthesisMediaType { Text, Ssml, WaveAudio }

public enum SynthesisTextFormat { Text, Ssml }

[Flags]
public enum SynthesizerEmphasis { Stressed = 1, Emphasized = 2 }

public enum SynthesizerState { Ready, Speaking, Paused }

public enum VoiceAge { NotSet, Child = 10, Teen = 15, Adult = 30, Senior = 65 }

public enum VoiceGender { NotSet, Male, Female, Neutral }
