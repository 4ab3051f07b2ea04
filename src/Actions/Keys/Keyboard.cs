using System.Text;

namespace Readback.Actions;

/// <summary>Presses keys, and remembers which are down so that none is left so. Any thread may use it.</summary>
internal sealed class Keyboard(Func<IKeyDevice> open) : IDisposable
{
    public const string Resource = nameof(Keyboard);

    /// <summary>A game that reads the keyboard once a frame must see a key up before it can see it pressed again.</summary>
    private static readonly TimeSpan Gap = TimeSpan.FromMilliseconds(40);

    /// <summary>Some programs lose characters that come faster than a person could type them.</summary>
    private static readonly TimeSpan TypingGap = TimeSpan.FromMilliseconds(4);

    private readonly List<Key> down = [];
    private readonly Lock gate = new();
    private IKeyDevice? device;
    private bool isDisposed;

    /// <summary>Opens the device, so that the first key need not wait for that.</summary>
    /// <exception cref="ActionException">Keys cannot be pressed.</exception>
    public IKeyDevice Connect()
    {
        lock (gate)
        {
            if (isDisposed)
                throw new OperationCanceledException();
            (device ??= open()).PrepareToSend();
            return device;
        }
    }

    /// <summary>A key of the chord that was already being held stays down.</summary>
    public async Task PressAsync(Key[] chord, TimeSpan duration, CancellationToken cancellation)
    {
        var pressed = Hold(chord);
        try
        {
            await Task.Delay(duration, cancellation);
        }
        finally
        {
            Release(pressed);
        }

        await Task.Delay(Gap, cancellation);
    }

    /// <summary>A character that no key gives is typed as a question mark. Keys that are held are let go first.</summary>
    public async Task TypeAsync(string text, CancellationToken cancellation)
    {
        ReleaseAll();
        foreach (var character in text.EnumerateRunes().ToList())
        {
            lock (gate)
            {
                if (character.Value is '\n' or '\t')
                    Release(Hold([Key.Named(character.Value == '\n' ? "Enter" : "Tab")]));
                else if (Connect() is var system && !system.TrySend(character))
                    Release(Hold(system.ChordFor(character) ?? system.ChordFor(new Rune('?')) ?? []));
            }

            await Task.Delay(TypingGap, cancellation);
        }
    }

    /// <summary>Returns the keys that were not down before.</summary>
    public Key[] Hold(Key[] chord)
    {
        lock (gate)
        {
            Key[] fresh = [.. chord.Except(down)];
            try
            {
                foreach (var key in fresh)
                {
                    Connect().Send(key, isDown: true);
                    down.Add(key);
                }
            }
            catch
            {
                Release(fresh);
                throw;
            }

            return fresh;
        }
    }

    /// <summary>In reverse order. A key that the system refuses does not keep the others down.</summary>
    public void Release(IEnumerable<Key> keys)
    {
        lock (gate)
        {
            foreach (var key in keys.Intersect(down).Reverse().ToList())
            {
                try
                {
                    device!.Send(key, isDown: false);
                    down.Remove(key);
                }
                catch (ActionException)
                {
                    // It is still listed, for the next release of all.
                }
            }
        }
    }

    public void ReleaseAll() => Release(down);

    public void Dispose()
    {
        lock (gate)
        {
            ReleaseAll();
            device?.Dispose();
            (device, isDisposed) = (null, true);
            down.Clear();
        }
    }
}
