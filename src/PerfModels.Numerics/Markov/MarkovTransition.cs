namespace PerfModels.Numerics;

/// <summary>A move between two states of a <see cref="MarkovChain"/>.</summary>
/// <param name="From">The state that is left, counted from 0.</param>
/// <param name="To">The state that is entered.</param>
/// <param name="Rate">Moves per unit of time while in <paramref name="From"/>, or the move's probability in a discrete-time chain.</param>
public readonly record struct MarkovTransition(int From, int To, double Rate);
