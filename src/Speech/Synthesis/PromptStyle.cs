namespace Readback.Speech.Synthesis;

/// <summary>The rate, volume and emphasis of a part of a prompt.</summary>
public class PromptStyle
{
    public PromptStyle()
    {
    }

    public PromptStyle(PromptEmphasis emphasis) => Emphasis = emphasis;

    public PromptStyle(PromptRate rate) => Rate = rate;

    public PromptStyle(PromptVolume volume) => Volume = volume;

    public PromptEmphasis Emphasis { get; set => field = Require.Defined(value); }

    public PromptRate Rate { get; set => field = Require.Defined(value); }

    public PromptVolume Volume { get; set => field = Require.Defined(value); }
}
