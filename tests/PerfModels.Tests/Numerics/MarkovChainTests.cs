using PerfModels.Numerics;

namespace PerfModels.Tests.Numerics;

public class MarkovChainTests
{
    [Theory]
    [InlineData(0.001)]
    [InlineData(0.5)]
    [InlineData(1000)]
    public void ABirthAndDeathChainIsGeometricEvenInItsTinyProbabilities(double ratio)
    {
        const int States = 5000;
        MarkovTransition[] moves =
            [.. Enumerable.Range(1, States - 1).SelectMany(n => new MarkovTransition[] { new(n - 1, n, ratio), new(n, n - 1, 1) })];
        var probabilities = new MarkovChain(States, moves).Solve().Probabilities;
        double decay = Math.Min(ratio, 1 / ratio);
        for (int n = 0; n < 80; n++) Expect.Close((1 - decay) * Math.Pow(decay, n), probabilities[ratio < 1 ? n : States - 1 - n], 1e-12);
    }

    [Fact]
    public void ADiscreteChainMayListItsLoopsAndRepeatMoves() =>
        Expect.Close([5 / 6.0, 1 / 6.0], new MarkovChain(
            2, [new(0, 0, 0.9), new(0, 1, 0.1), new(1, 0, 0.25), new(1, 0, 0.25), new(1, 1, 0.5)]).Solve().Probabilities.AsSpan());

    [Fact]
    public void StatesThatAreLeftForGoodHaveNoProbability() =>
        Expect.Close([0, 0.75, 0, 0.25],
            new MarkovChain(4, [new(0, 1, 1), new(2, 0, 1), new(1, 3, 1), new(3, 1, 3)]).Solve().Probabilities.AsSpan());

    [Theory]
    [InlineData(1)]
    [InlineData(0.2)]
    public void AWideChainIsSolvedByIterationEvenIfItsRatesSpanEightDigits(double slowing)
    {
        // Thirteen independent switches, each on for a share 1 / (2 + its number) of the time.
        const int Switches = 13;
        MarkovTransition[] moves =
        [
            .. from state in Enumerable.Range(0, 1 << Switches)
               from bit in Enumerable.Range(0, Switches)
               select new MarkovTransition(state, state ^ 1 << bit, Math.Pow(slowing, bit) * ((state >> bit & 1) == 1 ? 1 + bit : 1)),
        ];
        var chain = new MarkovChain(1 << Switches, moves);
        var steady = chain.Solve();
        Assert.True(steady is { Converged: true, Iterations: > 0 });
        for (int bit = 0; bit < Switches; bit++)
            Expect.Close(1.0 / (2 + bit), steady.Probabilities.Where((_, state) => (state >> bit & 1) == 1).Sum(), 1e-10);
        Assert.False(chain.Solve(maxIterations: 2).Converged);
    }

    [Fact]
    public void BadChainsAreNamed()
    {
        Expect.Refused<ArgumentException>(() => new MarkovChain(3, [new(0, 1, 1), new(0, 2, 1)]), "no single steady state");
        Expect.Refused<ArgumentException>(() => new MarkovChain(2, [new(0, 1, 1), new(1, 2, 1)]), "transition 1", "is 2");
        Expect.Refused<ArgumentException>(() => new MarkovChain(2, [new(0, 1, double.NaN)]), "transition 0", "NaN");
        Expect.Refused<ArgumentException>(() => new MarkovChain(int.MaxValue, []), "states");
    }
}
