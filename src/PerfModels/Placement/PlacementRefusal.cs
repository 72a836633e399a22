namespace PerfModels.Placement;

/// <summary>Why a job cannot go somewhere. For several domains or nodes, it holds the reasons of them all.</summary>
/// <remarks>Where cores or memory are short, the slowdowns and power are not predicted.</remarks>
[Flags]
public enum PlacementRefusal
{
    /// <summary>The job fits.</summary>
    None = 0,

    /// <summary>The domain has too few free cores.</summary>
    Cores = 1,

    /// <summary>The domain or the node has too little free memory.</summary>
    Memory = 2,

    /// <summary>The job cannot run together with the residents.</summary>
    CannotCoRun = 4,

    /// <summary>The job would pass its own <see cref="PlacementJob.MaxSlowdown"/>.</summary>
    OwnSlowdown = 8,

    /// <summary>A resident would pass its <see cref="PlacementJob.MaxSlowdown"/>, or go further past it.</summary>
    ResidentSlowdown = 16,

    /// <summary>The node would pass its <see cref="NodeType.PowerCap"/>, or go further past it.</summary>
    PowerCap = 32,

    /// <summary>The job's type is unknown there, and <see cref="PlacementOptions.RefuseUnprofiled"/> is set.</summary>
    Unprofiled = 64,

    /// <summary>The cluster has no node, or the caller's filter left none.</summary>
    NoNodes = 128,
}
