// `Math.sin` may round differently from engine to engine. These use only exactly rounded operations.

/** The sine of an angle given in whole turns. */
export function sinOfTurns(turns: number): number {
  const halves = Math.round(2 * turns)
  // Within a quarter turn of zero, where the Taylor series has converged by its 23rd power.
  const angle = 2 * Math.PI * (turns - halves / 2)
  let series = 1
  for (let power = 23; power > 1; power -= 2) series = 1 - (series * angle * angle) / (power * (power - 1))
  return halves % 2 === 0 ? angle * series : -angle * series
}

export function cosOfTurns(turns: number): number {
  return sinOfTurns(turns + 0.25)
}
