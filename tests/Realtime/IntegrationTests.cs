using Microsoft.Extensions.DependencyInjection;
using NAudio.Wave;
using NAudio.Wave.SampleProviders;

namespace Readback.Tests;

/// <summary>The library among other people's: NAudio, and dependency injection.</summary>
public class IntegrationTests
{
    private static readonly Grammar Gear = Grammar.Parse("public <gear> = gear (up | down) {position};");

    [Fact]
    public void Speech_goes_out_through_NAudio_and_comes_back_in() =>
        Assert.Equal("gear down", Assert.Single(new Recognizer(Gear).Recognize(InStereoAt44100("gear down"))).Text);

    [Fact]
    public async Task A_container_gives_one_loop_and_a_recogniser_to_each_who_asks()
    {
        var options =
            new VoiceLoopOptions { Input = new RecordedInput(InStereoAt44100("gear up")), Output = new SilentOutput(speed: 50) };
        await using var services = new ServiceCollection().AddReadback(Gear, options).BuildServiceProvider();
        Assert.NotSame(services.GetRequiredService<Recognizer>(), services.GetRequiredService<Recognizer>());
        Assert.Same(services.GetRequiredService<Synthesizer>(), services.GetRequiredService<VoiceLoop>().Synthesizer);
        Assert.Equal("gear up", (await services.GetRequiredService<VoiceLoop>().Commands.SingleAsync()).Text);
    }

    private static ISampleProvider InStereoAt44100(string text) =>
        new WdlResamplingSampleProvider(new Synthesizer().Open(text), 44100).ToStereo();
}
