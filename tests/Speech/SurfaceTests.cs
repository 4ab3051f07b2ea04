using System.Reflection;
using System.Text.RegularExpressions;

namespace Readback.Tests;

/// <summary>The public surface of Readback.Speech, against that of Microsoft's own assembly.</summary>
public class SurfaceTests
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Instance | BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly string[] Theirs = Describe(Assembly.Load("System.Speech"));
    private static readonly string[] Ours = Describe(typeof(Speech.Synthesis.Prompt).Assembly);

    /// <summary>The manual's name for each thing that is left out, and the lines of the description that it stands for.</summary>
    private static readonly Dictionary<string, string> LeftOut = new()
    {
        ["Synthesis.TtsEngine"] = @"^Synthesis\.TtsEngine\.",
        ["ISerializable"] = @"^Recognition\.RecognitionResult implements .*\.ISerializable$",
    };

    [Fact]
    public void Nothing_is_public_that_System_Speech_lacks_but_the_way_to_supply_a_rescorer() =>
        Assert.All(Ours.Except(Theirs), line => Assert.StartsWith(nameof(Speech.SpeechDefaults), line));

    [Fact]
    public void All_of_System_Speech_is_there_but_what_the_manual_lists()
    {
        var missing = Theirs.Except(Ours).ToList();
        var manual = File.ReadAllText(Path.Combine(Places.Repository, "docs", "system-speech.md"));
        Assert.Equal("", string.Join('\n', missing.Where(line => !LeftOut.Values.Any(pattern => Regex.IsMatch(line, pattern)))));
        Assert.All(LeftOut, entry => Assert.Contains(missing, line => Regex.IsMatch(line, entry.Value)));
        Assert.All(LeftOut.Keys, name => Assert.Contains($"`{name}`", manual, StringComparison.Ordinal));
        Assert.Contains("Synthesis.SpeechSynthesizer: public System.Void Speak(System.String textToSpeak)", Ours);
    }

    /// <summary>A line for all that a program's source can depend on, down to the names of parameters.</summary>
    private static string[] Describe(Assembly assembly) =>
    [
        .. from type in assembly.GetExportedTypes()
           from line in Describe(type)
           select Regex.Replace($"{type}{line}", @"(System|Readback)\.Speech\.", ""),
    ];

    private static IEnumerable<string> Describe(Type type) =>
    [
        $" is abstract: {type.IsAbstract}, sealed: {type.IsSealed}, a {type.BaseType}",
        $" has flags: {type.IsDefined(typeof(FlagsAttribute))}",
        .. type.GetInterfaces().Select(one => $" implements {one}"),
        .. from member in type.GetMembers(Declared)
           let line = Describe(member)
           where line is not null
           select $": {line}",
    ];

    /// <summary>Properties and events are there as their accessors.</summary>
    private static string? Describe(MemberInfo member) => member switch
    {
        FieldInfo { IsPublic: true } field =>
            $"{field.FieldType} {field.Name} {field.Attributes} {(field.IsLiteral ? field.GetRawConstantValue() : null)}",
        MethodBase { Name: not "Finalize" } method when method.IsPublic || method.IsFamily || method.IsFamilyOrAssembly =>
            (method.IsPublic ? "public " : "protected ") + (method.IsStatic ? "static " : "")
            + (method is { IsVirtual: true, IsFinal: false } ? "virtual " : "")
            + $"{(method as MethodInfo)?.ReturnType} {method.Name}({string.Join(", ", method.GetParameters().Select(Describe))})",
        _ => null,
    };

    private static string Describe(ParameterInfo parameter) =>
        $"{(parameter.IsDefined(typeof(ParamArrayAttribute)) ? "params " : "")}{parameter.ParameterType} {parameter.Name}";
}
