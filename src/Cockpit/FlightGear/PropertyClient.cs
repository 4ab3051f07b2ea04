using System.Net;
using System.Net.Sockets;

namespace Readback.Cockpit;

/// <summary>
/// Speaks to FlightGear's property server (<c>fgfs --telnet</c>). In its data mode a <c>set</c> is not answered, and a
/// <c>get</c> is answered by the bare value on a line, which is empty for a property that does not exist.
/// </summary>
internal sealed class PropertyClient : IDisposable
{
    /// <summary>It answers between frames, and one that loads scenery can take seconds.</summary>
    private static readonly TimeSpan ResponseTimeout = TimeSpan.FromSeconds(5);

    private readonly TcpClient socket;
    private readonly StreamReader reader;
    private readonly StreamWriter writer;

    private PropertyClient(TcpClient socket)
    {
        this.socket = socket;
        reader = new StreamReader(socket.GetStream());
        writer = new StreamWriter(socket.GetStream(), bufferSize: 8192) { NewLine = "\r\n" };
        writer.WriteLine("data");
    }

    public static async Task<PropertyClient> ConnectAsync(DnsEndPoint server, CancellationToken cancellation)
    {
        using var timeout = Limited(cancellation);
        var socket = new TcpClient { NoDelay = true };
        try
        {
            await socket.ConnectAsync(server.Host, server.Port, timeout.Token);
            return new PropertyClient(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }

    /// <summary>It goes out with the next <see cref="GetAsync"/>, ahead of the questions.</summary>
    public void Set(string property, string value) => writer.WriteLine($"set {property} {value}");

    public async Task<Dictionary<string, string>> GetAsync(IReadOnlyCollection<string> properties, CancellationToken cancellation)
    {
        using var timeout = Limited(cancellation);
        foreach (var property in properties)
            writer.WriteLine($"get {property}");
        await writer.FlushAsync(timeout.Token);

        var values = new Dictionary<string, string>();
        foreach (var property in properties)
            values[property] = await reader.ReadLineAsync(timeout.Token) ?? throw new IOException("it closed the connection");
        return values;
    }

    public void Dispose()
    {
        reader.Dispose();
        socket.Dispose();
    }

    private static CancellationTokenSource Limited(CancellationToken cancellation)
    {
        var timeout = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        timeout.CancelAfter(ResponseTimeout);
        return timeout;
    }
}
