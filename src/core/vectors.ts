export function dot(a: ArrayLike<number>, b: ArrayLike<number>, length = a.length): number {
  let sum = 0
  for (let index = 0; index < length; index++) sum += a[index] * b[index]
  return sum
}

/** target += factor × vector */
export function addMultiple(
  target: Float64Array,
  factor: number,
  vector: Float64Array,
  length = target.length,
): void {
  for (let index = 0; index < length; index++) target[index] += factor * vector[index]
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0
  for (let index = 0; index < values.length; index++) sum += values[index]
  return sum
}

export function squaredGap(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0
  for (let column = 0; column < a.length; column++) sum += (a[column] - b[column]) * (a[column] - b[column])
  return sum
}
