using System.Net;
using System.Net.Sockets;

namespace Readback.Tests;

/// <summary>Two servers, each a process, behind nginx on loopback.</summary>
[Collection(nameof(InRealTime))]
public class FailoverTests
{
    private static readonly string[] Orders = ["gear down", "turn left heading two seven zero", "gear up", "gear up"];

    [Theory]
    [InlineData("turn left")]
    [InlineData("")]
    public async Task When_a_server_is_killed_no_command_is_lost_or_repeated(string wordsBeforeTheKill)
    {
        Needs.Program("nginx");
        using var scratch = new Scratch();
        using RunningTool first = new(null, "serve", "--port", "0"), second = new(null, "serve", "--port", "0");
        var port = FreePort();
        var configuration = Configuration(port, await first.UntilListeningAsync(), await second.UntilListeningAsync());
        using var nginx = Subprocess.Start(
            "nginx", ["-e", "stderr", "-p", scratch.Folder, "-c", scratch.Text("nginx.conf", configuration)]);
        try
        {
            await Eventually.HoldsAsync(() => File.Exists(scratch["nginx.pid"]));
            var log = new LogBook();
            var grammar = Grammar.Parse("public <a> = gear (up | down) | turn left heading <digit> <digit> <digit>;");
            using var client = new RemoteRecognizer(new RemoteServer(new Uri($"ws://127.0.0.1:{port}")), grammar, logger: log);
            var results = new List<VoiceCommand>();
            foreach (var block in Spoken(Orders).Chunk(Packet.Samples))
            {
                results.AddRange(client.Process(block));
                if (first.Process.HasExited)
                    continue;
                await Task.Delay(10);
                if (results.Count > 0 && client.Partial.StartsWith(wordsBeforeTheKill, StringComparison.Ordinal))
                    first.Process.Kill();
            }

            Assert.Equal(Orders, results.Concat(client.Flush()).Where(result => result.IsAccepted).Select(result => result.Text));
            Assert.True(log.Has("connected again"));
        }
        finally
        {
            nginx.Kill();
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    /// <summary>
    /// That of docs/remote.md, in one process that writes only to its own folder. The first server is asked first.
    /// </summary>
    private static string Configuration(int port, Uri first, Uri second) => $$"""
        daemon off; master_process off; pid nginx.pid;
        events {}
        http {
          access_log off;
          client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
          upstream readback { server {{first.Authority}}; server {{second.Authority}}; }
          server {
            listen 127.0.0.1:{{port}};
            location / {
              proxy_pass http://readback;
              proxy_http_version 1.1;
              proxy_set_header Upgrade $http_upgrade;
              proxy_set_header Connection upgrade;
            }
          }
        }
        """;
}
