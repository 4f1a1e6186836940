// What a validation curve tries unless it is told.
import type { Json, JsonObject } from '../../core/json.ts'
import { matters } from '../../core/params.ts'
import type { Param } from '../../core/params.ts'
import type { Declaration } from '../algorithm.ts'

const USUAL_POINTS = 8

/** Round values across the useful range, or nothing if the parameter has no such range. */
function valuesAcross(spec: Param, featureCount = Infinity): Json[] {
  if (spec.kind === 'choice') return spec.options.map(({ value }) => value)
  if (spec.kind === 'boolean' || spec.kind === 'toggle') return [false, true]
  if ((spec.kind !== 'integer' && spec.kind !== 'real') || !spec.slider) return []
  const [low] = spec.slider
  const high = Math.max(Math.min(spec.slider[1], spec.atMostFeatures ? featureCount : Infinity), low)
  // The first few of a count matter most.
  const isGeometric = low > 0 && (spec.logarithmic || spec.kind === 'integer')
  const decades = Math.log10(high / low)
  const steps = isGeometric && decades >= 4 && decades <= 10 ? Math.round(decades) : USUAL_POINTS - 1
  const values = Array.from({ length: steps + 1 }, (_, step) => {
    const value = isGeometric ? low * (high / low) ** (step / steps) : low + ((high - low) * step) / steps
    const round = Number(value.toPrecision(spec.kind === 'real' && isGeometric ? 1 : 2))
    return Math.min(Math.max(spec.kind === 'integer' ? Math.round(round) : round, low), high)
  })
  return [...new Set(values)]
}

/** Those, with the model's own value, so that the best is never worse than it. */
export function usualValues(spec: Param, current: Json, featureCount: number): Json[] {
  const values = valuesAcross(spec, featureCount)
  if (values.length === 0 || values.includes(current)) return values
  return typeof current === 'number'
    ? [...values, current].toSorted((a, b) => Number(a) - Number(b))
    : [...values, current]
}

/** The first number that matters, or else the first choice. */
export function firstToVary({ params: schema }: Declaration, params: JsonObject | undefined): string {
  const usable = Object.keys(schema).filter(
    (name) => matters(name, schema, params) && valuesAcross(schema[name]).length > 0,
  )
  return usable.find((name) => 'slider' in schema[name]) ?? usable[0] ?? ''
}
