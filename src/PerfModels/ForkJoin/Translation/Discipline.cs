namespace PerfModels.ForkJoin;

/// <summary>Which of the threads at a resource are being served.</summary>
internal enum Discipline
{
    /// <summary>All of them.</summary>
    Sharing,

    /// <summary>The earliest, one to a server.</summary>
    InOrder,

    /// <summary>Those of the earliest jobs, up to the first job of another class.</summary>
    OneClass,

    /// <summary>The earliest at each branch.</summary>
    Branches,
}
