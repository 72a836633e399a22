namespace PerfModels.Tests.Formats;

/// <summary>Small outputs in the layouts of several versions of perf, with round figures.</summary>
internal static class PerfSamples
{
    public const string Text = """
        3 files copied
        1  Copy 12345 0.02
        1,a_b
         Performance counter stats for './job 7' (5 runs):

                  8,000.00 msec task-clock:u              #    0.800 CPUs utilized            ( +-  1.50% )
            20,000,000,000      cycles:u                  #    2.500 GHz                      ( +-  0.20% )  (75.00%)
             5,000,000,000      stalled-cycles-backend:u  #   25.00% backend cycles idle      (50.00%)
            30,000,000,000      instructions:u            #    1.50  insn per cycle
                                                          #    0.17  stalled cycles per insn  ( +-  0.10% )  (62.50%)
           <not supported>      LLC-loads:u
             <not counted>      branches:u                                                    (0.00%)
                     12.50 Joules power/energy-pkg/

                   10.0000 +- 0.0200 seconds time elapsed  ( +-  0.20% )

        Some events weren't counted. Try disabling the NMI watchdog:
        """;

    public const string Hybrid = """
         Performance counter stats for './job':

                  1.000,00 msec task-clock           #    1,000 CPUs utilized
             2.000.000.000      cpu_atom/cycles/u    #    2,000 GHz                (20,00%)
             4.000.000.000      cpu_core/cycles/u    #    4,000 GHz                (60,00%)
                     TopdownL1 (cpu_core)            #     40,0 %  tma_backend_bound
                                                     #     60,0 %  tma_retiring    (60,00%)
                     TopdownL1 (cpu_atom)            #     25,0 %  tma_retiring    (20,00%)
                                                     #     75,0 %  tma_backend_bound

               1,000000000 seconds time elapsed
        """;

    public const string CsvIntervals = """
        # started on Mon Jan  5 10:00:00 2026

             1.000000000,S0,2,1000,,cycles,2000000000,100.00,,
             1.000000000,S0,2,100,,stalled-cycles-backend,2000000000,100.00,10.00,backend cycles idle
             1.000000000,S0,2,,,,,,0.50,stalled cycles per insn
             1.000000000,S1,2,3000,,cycles,2000000000,100.00,,
             1.000000000,S1,2,1500,,stalled-cycles-backend,2000000000,100.00,50.00,backend cycles idle
             1.500000000,S0,2,1000,,cycles,1000000000,100.00,,
             1.500000000,S0,2,400,,stalled-cycles-backend,1000000000,100.00,40.00,backend cycles idle
             1.500000000,S1,2,<not counted>,,cycles,0,100.00,,
             1.500000000,S1,2,<not counted>,,stalled-cycles-backend,0,100.00,,
                 summary,S0,2,2000,,cycles,3000000000,100.00,,
                 summary,S0,2,500,,stalled-cycles-backend,3000000000,100.00,25.00,backend cycles idle
                 summary,S1,2,3000,,cycles,3000000000,100.00,,
                 summary,S1,2,1500,,stalled-cycles-backend,3000000000,100.00,50.00,backend cycles idle
        """;

    public const string Json = """
        {"level" : "info", "event" : "started"}
        {"interval" : 1.000000000, "counter-value" : "1000,000000", "event" : "cycles", "event-runtime" : 9, "pcnt-running" : 100,00}
        {"interval" : 1.000000000, "event-runtime" : 9, "pcnt-running" : 100,00, "metricgroup" : "TopdownL1"}
        {"interval" : 1.000000000, "metric-value" : "20,0", "metric-unit" : "%  tma_backend_bound", "metric-threshold" : "bad"}
        {"interval" : 2.000000000, "counter-value" : "3000,000000", "event" : "cycles", "event-runtime" : 9, "pcnt-running" : 100,00}
        "metric-value" : 60,0, "metric-unit" : "%  tma_backend_bound"}
        """;
}
