namespace Readback.Tests;

/// <summary>
/// The files were written by the first release, and the figures are those of the speech that it made with them.
/// </summary>
public class StoredVoiceTests
{
    private const string Text = "Turn left and climb.";

    /// <summary>Both were trained on that release's own synthetic speech, and hold no one's recordings.</summary>
    [Theory]
    [InlineData("v1.voice", 26270, -21.2f)]
    [InlineData("v1.units", 23824, -21.4f)]
    public void A_voice_of_version_1_speaks_as_it_did(string name, int samples, float level)
    {
        var speech = new Synthesizer(Voice.Load(Stored(name))).Speak(Text);
        Assert.Equal(samples, speech.Length, 100f);
        Assert.Equal(level, Decibels.Level(speech), 1f);
        var grammar = Grammar.Parse("public <r> = turn (left | right) and (climb | descend);");
        Assert.Equal("turn left and climb", Assert.Single(new Evaluator(grammar, new()).Listen(speech)).Text);
    }

    [Fact]
    public void Styles_of_version_1_restyle_and_classify()
    {
        var styles = StyleSet.Load(Stored("v1.styles"));
        var synthesizer = new Synthesizer { Styles = styles };
        var (neutral, angry) = (synthesizer.Speak(Text), synthesizer.Speak(Text, new() { Style = SpeakingStyle.Angry }));
        Assert.InRange(PitchTracker.Track(angry).Median / PitchTracker.Track(neutral).Median, 1.4, 2.3);
        Assert.Equal(SpeakingStyle.Neutral, styles.Classifier.Classify([neutral]).Style);
    }

    private static string Stored(string name) => Path.Combine(Places.Repository, "tests", "Stored", name);
}
