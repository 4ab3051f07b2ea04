namespace Readback.Decoding;

/// <summary>Why an n-best list may not hold what was said. A model's classifier has an output for each, in this order.</summary>
internal enum Fault
{
    /// <summary>The command was said, but so were other words in the same breath.</summary>
    OtherWords,

    /// <summary>A word of the command was really one that the grammar lacks.</summary>
    UnknownWord,

    /// <summary>The speaker stopped before its end.</summary>
    Incomplete,

    /// <summary>The speaker meant the opposite.</summary>
    Opposite,

    /// <summary>It was talk or noise, and little or none of the command was said.</summary>
    Unrelated,

    /// <summary>Something else as short was said by itself, as a command that the grammar lacks would be.</summary>
    UnknownCommand,
}
