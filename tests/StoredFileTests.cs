namespace Readback.Tests;

/// <summary>Files that users have stored must go on working. Never replace one of these; add another beside it.</summary>
public class StoredFileTests
{
    /// <summary>It was adapted on the built-in synthetic voice.</summary>
    [Fact]
    public void A_profile_of_version_1_works_with_the_built_in_model()
    {
        var stored = Path.Combine(Places.Repository, "tests", "Stored", "v1.profile");
        var options = new RecognizerOptions { Profile = SpeakerProfile.Load(stored) };
        var evaluator = new Evaluator(Grammar.Parse("public <gear> = gear (up | down);"), options);
        Assert.Equal("gear down", Assert.Single(Evaluator.Accepted(evaluator.Listen(Spoken("gear down")))).Text);
        Assert.NotEqual(AcousticModel.English.Fingerprint, options.ModelInUse.Fingerprint);
    }
}
