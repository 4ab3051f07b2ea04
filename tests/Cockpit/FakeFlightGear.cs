using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Readback.Tests;

/// <summary>A stand-in on loopback for FlightGear's property server. Nothing in it flies.</summary>
internal sealed class FakeFlightGear : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private volatile TcpClient? client;

    public FakeFlightGear()
    {
        listener.Start();
        _ = AcceptAsync();
    }

    public DnsEndPoint Address => new("127.0.0.1", ((IPEndPoint)listener.LocalEndpoint).Port);

    public ConcurrentDictionary<string, string> Tree { get; } = [];

    /// <summary>Each line that set a property, less its first word.</summary>
    public ConcurrentQueue<string> Sets { get; } = [];

    /// <summary>Properties that a <c>set</c> does not change.</summary>
    public HashSet<string> Stuck { get; } = [];

    /// <summary>While true, it hangs up on whoever asks anything.</summary>
    public bool IsAway { get; set; }

    public void Dispose()
    {
        listener.Dispose();
        client?.Dispose();
    }

    private async Task AcceptAsync()
    {
        while (true)
        {
            using (client = await listener.AcceptTcpClientAsync())
                await ServeAsync(client).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>Like the real one, it decorates its answers until it is put in data mode.</summary>
    private async Task ServeAsync(TcpClient connection)
    {
        connection.NoDelay = true;
        using var reader = new StreamReader(connection.GetStream());
        await using var writer = new StreamWriter(connection.GetStream()) { AutoFlush = true };
        for (var isRaw = false; await reader.ReadLineAsync() is { } line && !IsAway;)
        {
            var words = line.Split(' ', 3);
            isRaw |= words is ["data"];
            if (words is ["set", var name, var value] && !Stuck.Contains(name))
            {
                Tree[name] = value;
                Sets.Enqueue($"{name} {value}");
            }

            if (words is ["get", var asked] && Tree.GetValueOrDefault(asked) is var found)
                await writer.WriteAsync(isRaw ? $"{found}\r\n" : $"{asked} = '{found}' (double)\r\n/> ");
        }
    }
}
