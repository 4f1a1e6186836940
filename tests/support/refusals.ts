import { expect } from 'vitest'
import { CoppiceError } from '../../src/index.ts'

/** Values that a parameter must not accept. */
export function badValues(spec) {
  const wrongKinds = ['nonsense', {}, NaN]
  if (spec.kind === 'integers')
    return [...wrongKinds, [spec.min - 1], [spec.max + 1], ...(spec.allowsFractions ? [] : [[1.5]]), 3]
  if (spec.kind === 'text') return [{}, NaN, 3]
  if (spec.kind === 'object') return ['nonsense', [], NaN, 3]
  if (spec.kind !== 'integer' && spec.kind !== 'real') return [...wrongKinds, 3]
  const excluded = { min: [spec.min], max: [spec.max], both: [spec.min, spec.max] }[spec.exclusive] ?? []
  const fractions = spec.kind === 'integer' ? [spec.min + 0.5] : []
  return [...wrongKinds, spec.min - 1, spec.max * 2 + 1, Infinity, ...excluded, ...fractions]
}

/** The clear error with which some work fails. */
export async function refusal(work) {
  const error = await work.then(
    () => undefined,
    (thrown) => thrown,
  )
  expect(error).toBeInstanceOf(CoppiceError)
  expect(error.code, error.message).not.toBe('internal')
  return error
}
