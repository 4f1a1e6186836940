import { expect } from 'vitest'

function flatten(value) {
  return typeof value === 'number' ? [value] : Array.from(value).flatMap(flatten)
}

/** Numbers, or nested arrays of them, that agree to `tolerance`: absolute below 1, relative above. */
export function expectClose(actual, expected, tolerance) {
  const [got, wanted] = [flatten(actual), flatten(expected)]
  expect(got.length).toBe(wanted.length)
  const index = wanted.findIndex(
    (value, at) => !(Math.abs(got[at] - value) <= tolerance * Math.max(1, Math.abs(value))),
  )
  expect(index < 0 ? 'close' : `item ${index} is ${got[index]}, not ${wanted[index]}`).toBe('close')
}
