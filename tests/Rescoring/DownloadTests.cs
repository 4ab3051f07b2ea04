using System.Collections.Concurrent;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Readback.Moonshine;

namespace Readback.Tests;

/// <summary>Fetching the rescorer, from a hub of the test's own on loopback.</summary>
public sealed class DownloadTests : IDisposable
{
    private const string Revision = "/onnx-community/moonshine-tiny-ONNX/resolve/a6da1241cd305dcd64eab1edbd615f2bb9aabb95/";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("cut", "")]
    [InlineData("wrong", "hash is wrong")]
    [InlineData("endless", "should have 200000")]
    [InlineData("refused", "403")]
    public async Task A_bad_download_names_its_cause_and_leaves_what_was_there(string fault, string cause)
    {
        var content = RandomNumberGenerator.GetBytes(200_000);
        ModelFile[] files = [new("a.bin", content.Length, Convert.ToHexStringLower(SHA256.HashData(content)))];
        await using var hub = await StartAsync(async context =>
        {
            context.Response.StatusCode = fault == "refused" ? 403 : 200;
            context.Response.ContentLength = fault == "cut" ? content.Length : null;
            do
                await context.Response.Body.WriteAsync(fault == "cut" ? content[..1000] : new byte[content.Length]);
            while (fault == "endless" && !context.RequestAborted.IsCancellationRequested);
        });
        scratch.Text("a.bin", "old");

        var error = await Assert.ThrowsAsync<ReadbackException>(
            () => Downloader.FetchAsync(hub.Urls.Single(), files, scratch.Folder, progress: null, default));
        Assert.Matches($"a.bin: cannot download it from 127.0.0.1:\\d+: .*{cause}", error.Message);
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(scratch.Folder))));
    }

    [Fact]
    public async Task The_tool_fetches_only_what_it_lacks_through_a_redirection_and_then_uses_it()
    {
        Needs.Rescorer();
        Needs.Linux();
        var fetched = new ConcurrentQueue<string>();
        await using var hub = await StartAsync(context =>
        {
            var path = context.Request.Path.Value;
            if (!path.StartsWith(Revision, StringComparison.Ordinal))
                return context.Response.SendFileAsync(Places.Rescorer + path);
            fetched.Enqueue(path[Revision.Length..]);
            context.Response.Redirect($"/{path[Revision.Length..]}");
            return Task.CompletedTask;
        });
        var environment =
            new Dictionary<string, string> { ["HF_ENDPOINT"] = hub.Urls.Single(), ["XDG_DATA_HOME"] = scratch.Folder };
        string[] recognize = ["recognize", "--grammar", Places.GrammarFile("coffee"), DevData.Orders[0].Name];

        Assert.Contains("100% Downloading", Run("download").OrThrow().Error);
        Assert.Equal(ModelFile.All.Select(file => file.Name), fetched);
        scratch.Text("readback/moonshine-tiny/tokenizer.json", "{}");
        Assert.Matches("^error: .*tokenizer.json: it has 2 bytes.*readback download", Run(recognize).Error);
        Assert.Equal("", Run([.. recognize, "--rescorer", "none"]).OrThrow().Error);

        Run("download").OrThrow();
        Assert.Equal(["tokenizer.json"], fetched.Skip(ModelFile.All.Length));
        Assert.StartsWith($"using the rescorer in {scratch.Folder}", Run(recognize).OrThrow().Error);

        Outcome Run(params string[] arguments) => Subprocess.Run(Places.Tool, arguments, environment);
    }

    private static async Task<WebApplication> StartAsync(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var hub = builder.Build();
        hub.Run(answer);
        await hub.StartAsync();
        return hub;
    }
}
