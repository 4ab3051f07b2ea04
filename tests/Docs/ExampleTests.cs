using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Readback.Tests;

/// <summary>The manual's examples compile, against the public API alone.</summary>
public class ExampleTests
{
    /// <summary>
    /// What an example without using directives may take for granted. docs/contributing.md lists it for writers.
    /// </summary>
    private const string FragmentContext = """
        global using Readback;
        global using Readback.Decoding;
        global using Readback.Modeling;
        global using Readback.Realtime;
        global using Readback.Synthesis;
        global using static Given;

        static class Given
        {
            public static Grammar grammar => throw new NotSupportedException();
            public static VoiceLoop loop => throw new NotSupportedException();
            public static VoiceCommand command => throw new NotSupportedException();
        }
        """;

    private static readonly string[] Packages =
        ["Readback.Library.dll", "Readback.AI.dll", "Readback.Speech.dll", "Readback.Moonshine.dll"];

    private static readonly CSharpCompilation EmptyProgram = Compilations.Empty("Example", Packages).WithOptions(
        new CSharpCompilationOptions(OutputKind.ConsoleApplication, nullableContextOptions: NullableContextOptions.Enable)
            .WithSpecificDiagnosticOptions([new("MEAI001", ReportDiagnostic.Suppress)]));

    [Fact]
    public void Every_CSharp_example_compiles_without_a_warning()
    {
        var examples = MarkdownPage.All.SelectMany(page => page.CodeBlocks("csharp")).ToList();

        Assert.NotEmpty(examples);
        Assert.All(examples.SelectMany(Faults), Assert.Fail);
    }

    [Fact]
    public void Every_example_of_a_grammar_loads()
    {
        var srgs = MarkdownPage.All.SelectMany(page => page.CodeBlocks("xml"))
            .Where(block => block.Text.StartsWith("<grammar", StringComparison.Ordinal));
        var examples = MarkdownPage.All.SelectMany(page => page.CodeBlocks("jsgf")).Concat(srgs).ToList();

        Assert.NotEmpty(examples);
        Assert.All(
            from example in examples
            let error = Record.Exception(() => Grammar.Parse(example.Text))
            where error is not null
            select $"{example.Place}: {error.Message}",
            Assert.Fail);
    }

    [Theory]
    [InlineData("loop.IsMuted = true;", null)]
    [InlineData("loop.IsDeaf = true;", "page.md:3: CS1061")]
    [InlineData("_ = grammar.Match(\"gear up\").Text;", "page.md:3: CS8602")]
    [InlineData("_ = typeof(Readback.Dsp.Timing);", "page.md:3: CS0122")]
    [InlineData("using Readback.Realtime;\n_ = typeof(Grammar);", "page.md:4: CS0246")]
    public void A_wrong_name_a_warning_an_internal_type_and_a_missing_using_are_each_found(string code, string? fault)
    {
        var example = new MarkdownPage("page.md", $"# Title\n```csharp\n{code}\n```\n").CodeBlocks("csharp").Single();

        Assert.Equal(fault is null ? [] : [fault], Faults(example).Select(found => found.Split(',')[0]));
    }

    /// <summary>An example with using directives is a whole program, and is compiled as it stands.</summary>
    private static IEnumerable<string> Faults(Excerpt example)
    {
        var tree = CSharpSyntaxTree.ParseText(example.Text);
        var program = tree.GetCompilationUnitRoot().Usings.Count > 0
            ? EmptyProgram.AddSyntaxTrees(tree)
            : EmptyProgram.AddSyntaxTrees(tree, CSharpSyntaxTree.ParseText(FragmentContext));
        return
            from fault in program.GetDiagnostics()
            where fault.Severity >= DiagnosticSeverity.Warning
            let line = example.Line + fault.Location.GetLineSpan().StartLinePosition.Line
            select $"{example.Page.Name}:{line}: {fault.Id}, {fault.GetMessage(CultureInfo.InvariantCulture)}";
    }
}
