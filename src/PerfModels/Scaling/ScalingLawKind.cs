namespace PerfModels.Scaling;

/// <summary>The families of <see cref="ScalingLaw"/>. The factory of the same name gives each one's formula and source.</summary>
public enum ScalingLawKind
{
    /// <summary>A fixed problem with a serial part.</summary>
    Amdahl,

    /// <summary>A problem whose parallel part grows with the cores.</summary>
    Gustafson,

    /// <summary>A problem whose parallel part grows with the square root of the cores.</summary>
    GeneralizedScaled,

    /// <summary>Cores that compute, and queue for one memory.</summary>
    MemoryQueue,

    /// <summary>The Universal Scalability Law: contention and coherency delay. It alone has a peak.</summary>
    Universal,

    /// <summary>A problem whose parallel part grows with any power of the cores.</summary>
    SunNi,

    /// <summary>A chip of equal cores.</summary>
    HillMartySymmetric,

    /// <summary>A chip of one large core and many small ones.</summary>
    HillMartyAsymmetric,

    /// <summary>A chip whose cores fuse for the serial part.</summary>
    HillMartyDynamic,
}
