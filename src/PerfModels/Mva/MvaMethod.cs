namespace PerfModels.Mva;

/// <summary>
/// A way to solve a <see cref="QueueingNetwork"/>. R counts closed classes, K stations, and L = Π(N + 1) population vectors.
/// </summary>
/// <remarks>All but Seidmann's methods treat open classes exactly, as capacity that the closed classes lack.</remarks>
public enum MvaMethod
{
    /// <summary>
    /// <see cref="Exact"/> if the populations are whole and the limits in <see cref="MvaOptions"/> allow; else
    /// <see cref="Linearizer"/> if they allow that; else <see cref="BardSchweitzer"/>. The result names the choice.
    /// </summary>
    Automatic,

    /// <summary>
    /// <see cref="MeanValueAnalysis"/>, or <see cref="Convolution"/> where a station's speed depends on its load.
    /// A result names this method itself when it has no closed jobs, and so needed neither.
    /// </summary>
    Exact,

    /// <summary>Exact, for queues and delays. O(L·R·K). Reiser and Lavenberg (1980), doi:10.1145/322186.322195.</summary>
    MeanValueAnalysis,

    /// <summary>
    /// Exact and numerically stable for every kind of station: it only adds and multiplies positive numbers, with unbounded exponents.
    /// O(L·R·C·log K) for C servers in all. Buzen (1973), doi:10.1145/362342.362345.
    /// </summary>
    Convolution,

    /// <summary>
    /// The most accurate approximation, for every kind of station. O(R²·K·min(R, K)). Chandy and Neuse (1982),
    /// doi:10.1145/358396.358403, with a finite-source distribution of the jobs at each multi-server or load-dependent station.
    /// </summary>
    Linearizer,

    /// <summary>
    /// The quickest approximation: an arrival sees the mean queue less its own share. O(R·K·min(R, K)). Bard (1979) and Schweitzer (1979).
    /// Multi-server and load-dependent stations are treated as in <see cref="Linearizer"/>.
    /// </summary>
    BardSchweitzer,

    /// <summary>The split of <see cref="Seidmann"/>, solved by <see cref="MeanValueAnalysis"/>, as JMVA does for several servers.</summary>
    SeidmannMva,

    /// <summary>
    /// <see cref="BardSchweitzer"/> after each station of c servers is split into a queue of demand D/c and a delay of D·(c − 1)/c,
    /// for open classes too. It takes no load-dependent station. Seidmann, Schweitzer and Shalev-Oren (1987).
    /// </summary>
    Seidmann,
}

internal static class MvaMethods
{
    extension(MvaMethod method)
    {
        public bool IsExact => method is MvaMethod.Exact or MvaMethod.MeanValueAnalysis or MvaMethod.Convolution;

        public bool SplitsServers => method is MvaMethod.Seidmann or MvaMethod.SeidmannMva;

        /// <summary>Whether it goes through every population up to the full one, which must therefore be whole.</summary>
        public bool VisitsLattice => method.IsExact || method == MvaMethod.SeidmannMva;
    }
}
