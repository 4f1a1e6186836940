/** The places of the `most` largest values, largest first. Of those that tie, the first are taken. NaN is never taken. */
export function largest(values: ArrayLike<number>, most: number): number[] {
  const sorted = Float64Array.from(values)
    .filter((value) => !Number.isNaN(value))
    .sort()
  const least = sorted[Math.max(sorted.length - most, 0)]
  const places: number[] = []
  for (let place = 0; place < values.length; place++) if (values[place] >= least) places.push(place)
  return places.sort((a, b) => values[b] - values[a] || a - b).slice(0, most)
}
