using Readback.Actions;

namespace Readback.Tests;

/// <summary>Keys go down and come up in order, whatever happens.</summary>
public sealed class KeyTests
{
    [Fact]
    public async Task Commands_take_turns_at_the_keyboard_and_a_held_key_outlasts_a_chord_that_has_it()
    {
        using var rig = new ActionRig();
        await rig.RunAsync(
            "commands: { a: { say: first, keys: Ctrl+A B }, b: { say: second, hold: Shift },"
            + " c: { say: third, keys: Shift+C D } }",
            "first",
            "second",
            "third");
        Assert.Equal("+Ctrl +A -A -Ctrl +B -B +Shift +C -C +D -D -Shift", string.Join(' ', rig.Keys));
    }

    [Fact]
    public async Task A_key_that_is_refused_leaves_no_other_down_and_the_next_command_goes_on()
    {
        using var rig = new ActionRig { RefusedKey = "G" };
        await rig.RunAsync(
            "commands: { a: { say: first, hold: W, keys: Shift+G H, reply: Done }, b: { say: second, keys: B } }",
            "first",
            "second");
        Assert.Equal("+W +Shift -Shift -W +B -B", string.Join(' ', rig.Keys));
        Assert.Equal(["hold W", "press B"], rig.Steps);
        Assert.Equal(["\"first\" failed: press Shift+G: refused"], rig.Warnings);
    }

    [Theory]
    [InlineData("Ctrl+Q")]
    [InlineData("A B")]
    [InlineData("")]
    public async Task A_value_that_is_not_one_key_presses_nothing_at_all(string value)
    {
        using var rig = new ActionRig();
        var file = ActionRig.Read("commands: { it: { say: 'go {value}', keys: 'Esc {value}' } }");
        await rig.RunAsync(file, [ActionRig.With(value)]);
        Assert.Empty(rig.Keys);
        Assert.Contains("is no key", Assert.Single(rig.Warnings));
    }

    [Fact]
    public async Task Typed_text_presses_only_the_keys_of_its_characters()
    {
        using var rig = new ActionRig();
        var file = ActionRig.Read("commands: { it: { say: 'go {value}', hold: Ctrl, type: \"{value}\\n\" } }");
        await rig.RunAsync(file, [ActionRig.With("Hi,\n1é")]);
        Assert.Equal(
            "+Ctrl -Ctrl +Shift +H +I +Comma +Space +1 +Shift +Slash +Enter",
            string.Join(' ', rig.Keys.Where(change => change is ['+', ..] or "-Ctrl")));
    }

    [Theory]
    [InlineData("us")]
    [InlineData("de")]
    public async Task A_real_window_gets_typed_text_in_any_layout(string layout)
    {
        Needs.Program("Xvfb");
        Needs.Program("setxkbmap");
        using var window = new XWindow();
        Subprocess.Run("setxkbmap", [layout], window.Environment).OrThrow();
        using var keyboard = new Keyboard(() => new X11Keys(window.Display));
        await keyboard.TypeAsync("Lazy 7?", default);
        await Eventually.HoldsAsync(() => window.Changes.Contains("-question"));
        Assert.Equal("+L +a +z +y +space +7 +question", string.Join(
            ' ', window.Changes.Where(key => key is ['+', ..] and not "+Shift_L")));
    }

    [Fact]
    public async Task A_real_window_gets_each_key_under_the_name_that_X_has_for_it()
    {
        Needs.Program("Xvfb");
        Needs.Program("xev");
        const string Others =
            "Shift=Shift_L RightShift=Shift_R Ctrl=Control_L RightCtrl=Control_R Alt=Alt_L RightAlt=Alt_R Win=Super_L Esc=Escape"
            + " Enter=Return Backspace=BackSpace PageUp=Prior PageDown=Next PrintScreen=Print LeftBracket=bracketleft"
            + " RightBracket=bracketright Numpad0=KP_Insert Numpad8=KP_Up NumpadPlus=KP_Add NumpadEnter=KP_Enter"
            + " Equals=equal NumpadDivide=KP_Divide VolumeUp=XF86AudioRaiseVolume";
        string[][] names =
        [
            .. "abcdefghijklmnopqrstuvwxyz0123456789".Select(sign => $"{sign}")
                .Concat(Enumerable.Range(1, 12).Select(i => $"F{i}"))
                .Concat("Tab space Insert Delete Home End Up Down Left Right minus semicolon apostrophe grave slash".Split(' '))
                .Concat(Others.Split(' ')).Select(pair => pair.Split('=')),
        ];
        using var window = new XWindow();
        using var keys = new X11Keys(window.Display);
        using var talk = new TalkSwitch([new TalkButton(Key.Named("RightCtrl"))], () => new X11Keys(window.Display), Assert.Fail);
        foreach (var name in names)
        {
            keys.Send(Key.Named(name[0]), isDown: true);
            Assert.Equal(name[0] == "RightCtrl", talk.IsPressed);
            keys.Send(Key.Named(name[0]), isDown: false);
        }

        await Eventually.HoldsAsync(() => window.Events.Count >= 2 * names.Length);
        Assert.Equal(names.SelectMany(name => (string[])[$"+{name[^1]}", $"-{name[^1]}"]), window.Changes);
    }

    [Fact]
    public void A_joystick_is_found_once_it_is_there_and_its_axes_are_no_buttons()
    {
        Needs.Linux();
        using var scratch = new Scratch();
        using var joystick = new Joystick(2, scratch.Folder);
        Assert.Null(joystick.IsDown(5));

        // Each event is a time, a value, a type and a number. Type 0x81 is a button's state at the start, and 2 an axis.
        File.AppendAllBytes(scratch["js1"], [0, 0, 0, 0, 1, 0, 0x81, 4, 0, 0, 0, 0, 9, 9, 2, 0]);
        Assert.Equal((true, false), (joystick.IsDown(5), joystick.IsDown(1)));
        File.AppendAllBytes(scratch["js1"], [0, 0, 0, 0, 0, 0, 1, 4]);
        Assert.False(joystick.IsDown(5));
    }
}
