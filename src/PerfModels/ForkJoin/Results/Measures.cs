namespace PerfModels.ForkJoin;

/// <summary>Every mean that a solver reports, or every margin, in one array so that replications can be averaged alike.</summary>
internal sealed class Measures
{
    private const int PerClass = 2, PerStep = 2, PerUse = 3;

    private readonly int firstStep, firstUse, classes;

    public Measures(ForkJoinNetwork network)
    {
        classes = network.Classes.Length;
        firstStep = PerClass * classes;
        firstUse = firstStep + PerStep * network.SubClasses.Length;
        Values = new double[checked(firstUse + PerUse * network.Resources.Length * (classes + 1))];
    }

    public double[] Values { get; }

    /// <summary>The class index under which a resource's totals are kept.</summary>
    public int AllClasses => classes;

    public ref double Throughput(int classIndex) => ref Values[PerClass * classIndex];

    public ref double ResponseTime(int classIndex) => ref Values[PerClass * classIndex + 1];

    /// <summary>Seconds that a job spends in a sub-class, over all its visits.</summary>
    public ref double StepTime(int sub) => ref Values[firstStep + PerStep * sub];

    public ref double Visits(int sub) => ref Values[firstStep + PerStep * sub + 1];

    public ref double Utilization(int resource, int classIndex) => ref Values[Use(resource, classIndex)];

    public ref double Jobs(int resource, int classIndex) => ref Values[Use(resource, classIndex) + 1];

    public ref double Threads(int resource, int classIndex) => ref Values[Use(resource, classIndex) + 2];

    /// <summary>Derives what parallel queues owe to their branches, and each resource's totals.</summary>
    public Measures AddUp(ForkJoinNetwork network)
    {
        foreach (var resource in network.Resources)
        {
            int k = resource.Index;
            for (int r = 0; r < classes; r++)
            {
                for (int branch = k + 1; resource.Kind == ForkJoinResourceKind.ParallelQueues && branch <= k + resource.Servers; branch++)
                {
                    Utilization(k, r) += Utilization(branch, r) / resource.Servers;
                    Threads(k, r) += Threads(branch, r) = Jobs(branch, r);
                }
                Utilization(k, r) = Math.Min(1, Utilization(k, r));
                for (int i = 0; i < PerUse; i++) Values[Use(k, AllClasses) + i] += Values[Use(k, r) + i];
            }
            Utilization(k, AllClasses) = Math.Min(1, Utilization(k, AllClasses));
        }
        return this;
    }

    private int Use(int resource, int classIndex) => firstUse + PerUse * (resource * (classes + 1) + classIndex);
}
