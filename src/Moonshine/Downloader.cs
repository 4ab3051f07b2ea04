namespace Readback.Moonshine;

/// <summary>Fetches files from a model hub. Each is written beside its place, and moved there once it has been checked.</summary>
internal static class Downloader
{
    private const string Revision = "onnx-community/moonshine-tiny-ONNX/resolve/a6da1241cd305dcd64eab1edbd615f2bb9aabb95";

    private static readonly TimeSpan MaxStall = TimeSpan.FromSeconds(30);

    public static async Task FetchAsync(
        string endpoint, ModelFile[] files, string folder, IProgress<double>? progress, CancellationToken cancellation)
    {
        if (!Uri.TryCreate($"{endpoint.TrimEnd('/')}/{Revision}/", UriKind.Absolute, out var hub)
            || hub.Scheme is not ("http" or "https"))
            throw new ReadbackException("HF_ENDPOINT must be an address that begins with https:// or http://");
        using var client = new HttpClient();
        var (done, total) = (0.0, files.Sum(file => file.Bytes));
        foreach (var file in files)
        {
            if (file.FaultOf(file.PathIn(folder)) is not null)
                await FetchAsync(client, new Uri(hub, file.Name), file, folder, Report, cancellation).ConfigureAwait(false);
            done += file.Bytes;
            Report(0);
        }

        void Report(long bytes) => progress?.Report((done + bytes) / total);
    }

    private static async Task FetchAsync(
        HttpClient client, Uri address, ModelFile file, string folder, Action<long> report, CancellationToken cancellation)
    {
        var (path, draft) = (file.PathIn(folder), $"{file.PathIn(folder)}.{Path.GetRandomFileName()}.part");
        using var stalled = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        try
        {
            stalled.CancelAfter(MaxStall);
            using var response =
                await client.GetAsync(address, HttpCompletionOption.ResponseHeadersRead, stalled.Token).ConfigureAwait(false);
            var content = response.EnsureSuccessStatusCode().Content;
            using var body = await content.ReadAsStreamAsync(stalled.Token).ConfigureAwait(false);
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            await SaveAsync(body).ConfigureAwait(false);
            if (file.FaultOf(draft) is { } fault)
                throw Failure($"the server sent another file: {fault}");
            File.Move(draft, path, overwrite: true);
        }
        catch (OperationCanceledException error) when (!cancellation.IsCancellationRequested)
        {
            throw Failure($"the server sent nothing for {MaxStall.TotalSeconds} s", error);
        }
        catch (Exception error) when (error is HttpRequestException or IOException or UnauthorizedAccessException)
        {
            throw Failure(error.GetBaseException().Message, error);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }

        // It stops at the first byte too many, or a wrong server could fill the disk.
        async Task SaveAsync(Stream body)
        {
            using var output = File.Create(draft);
            var buffer = new byte[1 << 16];
            for (var count = -1; count != 0 && output.Length <= file.Bytes; stalled.CancelAfter(MaxStall))
            {
                count = await body.ReadAsync(buffer, stalled.Token).ConfigureAwait(false);
                output.Write(buffer, 0, count);
                report(Math.Min(output.Length, file.Bytes));
            }

            output.Flush(flushToDisk: true);
        }

        ReadbackException Failure(string cause, Exception? error = null) =>
            new($"{path}: cannot download it from {address.Authority}: {cause}", error);
    }
}
