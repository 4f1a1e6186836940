import { CoppiceError } from './errors.ts'
import { isRecord, ownValue } from './json.ts'
import type { NumberParam, Param, ParamSchema, ParamValues } from './params.ts'
import { formatNumber, listWords, quote } from './words.ts'

interface Rule {
  readonly allows: (value: unknown) => boolean
  readonly expectation: string
}

function numberRule(spec: Pick<NumberParam, 'kind' | 'min' | 'max' | 'exclusive' | 'keywords'>): Rule {
  const { kind, min, max, exclusive, keywords = [] } = spec
  const openBelow = exclusive === 'min' || exclusive === 'both'
  const openAbove = exclusive === 'max' || exclusive === 'both'
  const [low, high] = [formatNumber(min, 8), formatNumber(max, 8)]
  const range = exclusive
    ? `${openBelow ? 'above' : 'at least'} ${low} and ${openAbove ? 'below' : 'at most'} ${high}`
    : `from ${low} to ${high}`
  const numbers = `${kind === 'integer' ? 'a whole number' : 'a number'} ${range}`
  return {
    expectation: [numbers, ...keywords.map((keyword) => quote(keyword.value))].join(', or '),
    allows: (value) => {
      if (typeof value !== 'number') return keywords.some((keyword) => keyword.value === value)
      if (kind === 'integer' && !Number.isInteger(value)) return false
      return (openBelow ? value > min : value >= min) && (openAbove ? value < max : value <= max)
    },
  }
}

function ruleFor(spec: Param): Rule {
  switch (spec.kind) {
    case 'integer':
    case 'real':
      return numberRule(spec)
    case 'choice':
      return {
        expectation: listWords(
          spec.options.map((option) => quote(option.value)),
          'or',
          30,
        ),
        allows: (value) => spec.options.some((option) => option.value === value),
      }
    case 'boolean':
      return { expectation: 'true or false', allows: (value) => typeof value === 'boolean' }
    case 'toggle':
      return {
        expectation: 'true, false or "auto"',
        allows: (value) => typeof value === 'boolean' || value === 'auto',
      }
    case 'integers': {
      const item = numberRule({ ...spec, kind: spec.allowsFractions ? 'real' : 'integer' })
      return {
        expectation: `a list of at most ${spec.maxLength} items, each ${item.expectation}`,
        allows: (value) =>
          Array.isArray(value) && value.length <= spec.maxLength && Array.from(value).every(item.allows),
      }
    }
    case 'object':
      return { expectation: 'an object', allows: isRecord }
    case 'list':
      return { expectation: 'a list', allows: Array.isArray }
    case 'columns':
      return {
        expectation: 'a list of column names, or null',
        allows: (value) =>
          value === null ||
          (Array.isArray(value) && Array.from(value).every((name) => typeof name === 'string')),
      }
    case 'text':
      return { expectation: 'text', allows: (value) => typeof value === 'string' }
    case 'column':
      return {
        expectation: 'a column name, or null',
        allows: (value) => value === null || typeof value === 'string',
      }
  }
}

/** Refuses anything but an object whose keys are all among `known`. */
export function checkKeys(owner: string, given: unknown, known: readonly string[]): Record<string, unknown> {
  if (!isRecord(given)) {
    throw new CoppiceError(
      'invalid-parameter',
      `${owner}: the settings must be an object; got ${quote(given)}.`,
    )
  }
  const stranger = Object.keys(given).find((name) => !known.includes(name))
  if (stranger !== undefined) {
    const offer = known.length > 0 ? `It takes ${listWords(known, 'and', 30)}.` : 'It takes none.'
    throw new CoppiceError('invalid-parameter', `${owner} has no parameter ${quote(stranger)}. ${offer}`)
  }
  return given
}

/** Validates `given` and fills in the defaults. `owner` names the step in messages. */
export function checkParams<Schema extends ParamSchema>(
  owner: string,
  schema: Schema,
  given: unknown = {},
): ParamValues<Schema> {
  const record = checkKeys(owner, given, Object.keys(schema))
  const entries = Object.entries(schema).map(([name, spec]) => {
    const value = ownValue(record, name)
    if (value === undefined) return [name, spec.default]
    const rule = ruleFor(spec)
    if (rule.allows(value)) return [name, structuredClone(value)]
    throw new CoppiceError(
      'invalid-parameter',
      `${owner}: ${name} must be ${rule.expectation}; got ${quote(value)}.`,
    )
  })
  return Object.fromEntries(entries) as ParamValues<Schema>
}
