namespace DistCrowd.Analysis.Validation;

/// <summary>One test: a scenario or a few, and what is expected of them.</summary>
/// <param name="Id">What <c>--only</c> takes.</param>
/// <param name="Title">What is tested.</param>
/// <param name="Run">Runs and judges it; null for something that is not modelled.</param>
internal sealed record Case(string Id, string Title, Func<Bench, Evidence>? Run)
{
    /// <summary>Other standards' names for the same test.</summary>
    public string? AlsoKnownAs { get; init; }

    /// <summary>Left out of the quick subset.</summary>
    public bool IsLong { get; init; }

    /// <summary>The one model that this is a test of, if it is not for all.</summary>
    public string? Model { get; init; }

    /// <summary>Whose measurements it rests on.</summary>
    public string? Credit { get; init; }
}

/// <summary>Cases from one source.</summary>
internal sealed record Chapter(string Title, string Introduction, IReadOnlyList<Case> Cases);

internal enum Verdict
{
    Pass,
    Miss,
    NotModelled,
}

/// <summary>A case as one model did in it, with the files of its scenarios.</summary>
internal sealed record Finding(Case Case, string Model, Evidence Evidence, IReadOnlyList<ScenarioFile> Scenarios)
{
    public Verdict Verdict => Case.Run is null ? Verdict.NotModelled : Evidence.Checks.Exists(check => check.Holds == false) ? Verdict.Miss : Verdict.Pass;
}
