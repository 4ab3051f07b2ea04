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
        Assert.Same(AcousticModel.FirstRelease.Tree, options.ModelInUse.Tree);
        Assert.True(options.Profile.IsOutdated);
    }

    /// <summary>Commit 8661a07 made it with its own model, from four phrases in its synthetic male voice.</summary>
    [Fact]
    public void A_profile_of_version_2_is_remade_once_for_another_model_and_its_file_is_left_alone()
    {
        Needs.Linux();
        using var scratch = new Scratch();
        var stored = Path.Combine(Places.Repository, "tests", "Stored", "v2.profile");
        File.Copy(stored, scratch["me.profile"]);
        File.WriteAllText(scratch["g.gram"], "public <gear> = gear (up | down);");
        string[] arguments =
        [
            "recognize", scratch.Wav("a.wav", Spoken("gear down")), "--grammar", scratch["g.gram"], "--profile",
            scratch["me.profile"],
            "--model", Path.Combine(Places.Repository, "models", "english-1.model"),
        ];
        var (first, second) = (Run(), Run());
        Assert.All([first, second], run => Assert.Contains("gear down", run.Output, StringComparison.Ordinal));
        Assert.Equal((0, 0), (first.ExitCode, second.ExitCode));
        Assert.Contains("is being remade", first.Error, StringComparison.Ordinal);
        Assert.Contains("adapting on 4 of 4 recordings", first.Error, StringComparison.Ordinal);
        Assert.Equal("", second.Error);
        Assert.Equal(File.ReadAllBytes(stored), File.ReadAllBytes(scratch["me.profile"]));
        Assert.Empty(SpeakerProfile.Load(Assert.Single(Directory.GetFiles(scratch["data/readback/profiles"]))).Speech);

        Outcome Run() => Subprocess.Run(
            Places.Tool, arguments, new Dictionary<string, string> { ["XDG_DATA_HOME"] = scratch["data"] });
    }

    [Fact]
    public void A_model_of_version_1_opens_and_takes_the_built_in_verifier()
    {
        var model = AcousticModel.Load(Path.Combine(Places.Repository, "models", "english-1.model"));
        var evaluator = new Evaluator(Grammar.Parse("public <gear> = gear (up | down);"), new() { Model = model });
        Assert.Equal(
            ["gear down"], Evaluator.Accepted(evaluator.Listen(Spoken("gear down", "gear blue"))).Select(one => one.Text));
        Assert.Equal(AcousticModel.FirstReleaseFingerprint, model.Fingerprint);
    }

    /// <summary>A whole one is too large to keep, so this is the built-in model in that version's layout.</summary>
    [Fact]
    public void A_model_of_version_3_keeps_its_remote_networks_and_takes_the_built_in_verifier()
    {
        using var scratch = new Scratch();
        var model = AcousticModel.English;
        new ModelFormat("HEAR", 3, "an acoustic model").Save(scratch["v3.model"], writer =>
        {
            model.Tree.Write(writer);
            model.Bigram.Write(writer);
            model.FrontEnd.Write(writer);
            writer.WriteEach(model.Mixtures, mixture => mixture.Write(writer));
            writer.Write(true);
            model.Verification.Vocabulary.Write(writer);
            writer.WriteEach([44, 42], features => Array.ForEach([features, features], size =>
            {
                writer.WriteArray(new float[size + 1]);
                writer.WriteEach([new float[size + 1], new float[size + 1]], writer.WriteArray);
                writer.WriteArray(new float[2]);
            }));
            writer.Write(true);
            model.Remote!.Write(writer);
        });

        var stored = AcousticModel.Load(scratch["v3.model"]);
        Assert.Same(model.Verification, stored.Verification);
        stored.With(model.Verification).Save(scratch["migrated"]);
        model.Save(scratch["built-in"]);
        Assert.Equal(File.ReadAllBytes(scratch["built-in"]), File.ReadAllBytes(scratch["migrated"]));
    }

    [Fact]
    public void An_endpointer_of_version_1_is_linear_in_its_own_features_and_ignores_the_later_ones()
    {
        var model = FinalityModel.Load(Path.Combine(Places.Repository, "tests", "Stored", "v1.endpointer"));
        float Along(int feature, float value) =>
            model.LogOdds([.. Enumerable.Range(0, ProsodicFeatures.Count).Select(i => i == feature ? value : 0)])
            - model.LogOdds(new float[8]);

        Assert.All(Enumerable.Range(0, 8), feature => Assert.NotEqual(0, Along(feature, 1)));
        Assert.All(Enumerable.Range(0, 8), feature => Assert.Equal(2 * Along(feature, 1), Along(feature, 2), 1e-4f));
        Assert.Equal(0, Along(8, 1));
    }
}
