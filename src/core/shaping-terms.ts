// The words that shaping steps take in their lists. The engine checks against them, and the editors offer them.
import type { Option } from './params.ts'

export interface Term<Value extends string = string> extends Option<Value> {
  /** The column types that it suits. Default: all. */
  readonly types?: readonly string[]
}

const AMOUNTS = ['number', 'date']
const LABELS = ['category', 'text']

export const conditionOperators = [
  { value: '==', label: 'is' },
  { value: '!=', label: 'is not' },
  { value: '>', label: 'is above', types: AMOUNTS },
  { value: '>=', label: 'is at least', types: AMOUNTS },
  { value: '<', label: 'is below', types: AMOUNTS },
  { value: '<=', label: 'is at most', types: AMOUNTS },
  { value: 'between', label: 'is between', types: AMOUNTS },
  { value: 'oneOf', label: 'is one of' },
  { value: 'noneOf', label: 'is none of' },
  { value: 'contains', label: 'contains', types: LABELS },
  { value: 'lacks', label: 'does not contain', types: LABELS },
  { value: 'startsWith', label: 'starts with', types: LABELS },
  { value: 'endsWith', label: 'ends with', types: LABELS },
  { value: 'missing', label: 'is missing' },
  { value: 'present', label: 'is not missing' },
] as const satisfies readonly Term[]

export const aggregateFunctions = [
  { value: 'count', label: 'Count' },
  { value: 'sum', label: 'Sum', types: ['number'] },
  { value: 'mean', label: 'Mean', types: AMOUNTS },
  { value: 'median', label: 'Median', types: AMOUNTS },
  { value: 'min', label: 'Minimum' },
  { value: 'max', label: 'Maximum' },
  { value: 'std', label: 'Deviation', types: ['number'] },
  { value: 'distinct', label: 'Distinct' },
  { value: 'missing', label: 'Missing' },
  { value: 'first', label: 'First' },
  { value: 'last', label: 'Last' },
] as const satisfies readonly Term[]

export const dateParts = [
  { value: 'year', label: 'Year' },
  { value: 'quarter', label: 'Quarter' },
  { value: 'month', label: 'Month' },
  { value: 'week', label: 'ISO week' },
  { value: 'day', label: 'Day of month' },
  { value: 'weekday', label: 'Day of week' },
  { value: 'dayOfYear', label: 'Day of year' },
  { value: 'hour', label: 'Hour' },
  { value: 'minute', label: 'Minute' },
  { value: 'second', label: 'Second' },
] as const satisfies readonly Term[]

export const columnRoles = [
  { value: 'feature', label: 'Feature' },
  { value: 'target', label: 'Target' },
  { value: 'meta', label: 'Meta' },
] as const satisfies readonly Term[]

export type ConditionOperator = (typeof conditionOperators)[number]['value']
export type AggregateFunction = (typeof aggregateFunctions)[number]['value']
export type DatePart = (typeof dateParts)[number]['value']

export function suits({ types }: Term, type: string | undefined): boolean {
  return type === undefined || (types?.includes(type) ?? true)
}
