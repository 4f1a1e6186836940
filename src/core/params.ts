// Parameter schemas are plain data. Types, validation, form controls and bad-value tests all come from them.
import type { Json, JsonObject } from './json.ts'

interface Described {
  readonly label: string
  /** One sentence. */
  readonly help: string
  /** Shown under "More settings". */
  readonly advanced?: boolean
  /** Shown only for a table with a text column. */
  readonly forText?: boolean
  /** It has an effect, and is shown, only while other parameters have one of these values. */
  readonly onlyFor?: Readonly<Record<string, readonly Json[]>>
  /** It has an effect, and is shown, only if the step's model predicts a target. */
  readonly needsTarget?: boolean
  /** For a step whose table is optional: it has an effect, and is shown, only with one, or only without. */
  readonly withTable?: boolean
}

export interface Option<Value> {
  readonly value: Value
  readonly label: string
}

type Keyword = string | null

export interface NumberParam<Word extends Keyword = Keyword> extends Described {
  readonly kind: 'integer' | 'real'
  readonly default: number | Word
  readonly min: number
  readonly max: number
  /** Ends of the range that are themselves not allowed. */
  readonly exclusive?: 'min' | 'max' | 'both'
  /** The useful part of the range, which the slider covers. Other values can be typed. */
  readonly slider?: readonly [low: number, high: number]
  readonly logarithmic?: boolean
  /** It cannot exceed the number of features, so the app offers no more. */
  readonly atMostFeatures?: boolean
  /** Values that are not numbers, such as `null` for "No limit" or `'auto'`. */
  readonly keywords?: readonly Option<Word>[]
}

export interface ChoiceParam<Value extends string = string> extends Described {
  readonly kind: 'choice'
  readonly default: Value
  readonly options: readonly Option<Value>[]
  readonly editor?: string
}

export interface BooleanParam extends Described {
  readonly kind: 'boolean'
  readonly default: boolean
}

/** True, false, or `'auto'` for the rule that `automatic` describes. */
export interface ToggleParam extends Described {
  readonly kind: 'toggle'
  readonly default: boolean | 'auto'
  readonly automatic: string
}

export interface IntegerListParam extends Described {
  readonly kind: 'integers'
  readonly default: readonly number[]
  readonly min: number
  readonly max: number
  readonly maxLength: number
  readonly allowsFractions?: boolean
}

export interface TextParam extends Described {
  readonly kind: 'text'
  readonly default: string
  readonly multiline?: boolean
  /** Set by the app, not by a form control. */
  readonly hidden?: boolean
  readonly editor?: string
}

/** The name of a column of the step's input, or null for the choice that `automatic` describes. */
export interface ColumnParam extends Described {
  readonly kind: 'column'
  readonly default: string | null
  readonly automatic: string
  /** The column types to offer. Default: all. */
  readonly types?: readonly string[]
  /** In a new cell, the app picks a column of a few classes: the target, if it is one. */
  readonly startsAs?: 'classes'
}

/** Structured settings that the step checks itself, and that have their own editor. */
export interface ObjectParam extends Described {
  readonly kind: 'object'
  readonly default: JsonObject
  /** A key of src/app/param-editors/registry.tsx. */
  readonly editor?: string
}

/** The same, for a list. */
export interface ListParam extends Described {
  readonly kind: 'list'
  readonly default: readonly Json[]
  readonly editor?: string
}

/** Names of columns of the step's input, or null for the choice that `automatic` describes. */
export interface ColumnsParam extends Described {
  readonly kind: 'columns'
  readonly default: readonly string[] | null
  readonly automatic: string
  /** The column types to offer. Default: all. */
  readonly types?: readonly string[]
}

export type Param =
  | ObjectParam
  | ListParam
  | ColumnsParam
  | NumberParam
  | ChoiceParam
  | BooleanParam
  | ToggleParam
  | IntegerListParam
  | TextParam
  | ColumnParam
export type ParamSchema = Readonly<Record<string, Param>>
export type ParamValues<Schema extends ParamSchema> = {
  readonly [Name in keyof Schema]: Schema[Name]['default']
}

type Fields<Spec extends { kind: string; default: Json }> = Omit<Spec, 'kind'>

type KeywordOf<Given> = Given extends { keywords: readonly Option<infer Word extends Keyword>[] }
  ? Word
  : never

function numberParam(kind: NumberParam['kind']) {
  return <const Given extends Fields<NumberParam>>(fields: Given) =>
    ({ kind, ...fields }) as NumberParam<KeywordOf<Given>>
}

export const param = {
  integer: numberParam('integer'),
  real: numberParam('real'),
  choice: <const Given extends Fields<ChoiceParam>>(
    fields: Given,
  ): ChoiceParam<Given['options'][number]['value']> => ({
    kind: 'choice',
    ...fields,
  }),
  boolean: (fields: Fields<BooleanParam>): BooleanParam => ({ kind: 'boolean', ...fields }),
  toggle: (fields: Fields<ToggleParam>): ToggleParam => ({ kind: 'toggle', ...fields }),
  integers: (fields: Fields<IntegerListParam>): IntegerListParam => ({ kind: 'integers', ...fields }),
  text: (fields: Fields<TextParam>): TextParam => ({ kind: 'text', ...fields }),
  object: (fields: Omit<ObjectParam, 'kind' | 'default'>): ObjectParam => ({
    kind: 'object',
    default: {},
    ...fields,
  }),
  list: (fields: Omit<ListParam, 'kind' | 'default'>): ListParam => ({
    kind: 'list',
    default: [],
    ...fields,
  }),
  columns: (fields: Omit<ColumnsParam, 'kind' | 'default'>): ColumnsParam => ({
    kind: 'columns',
    default: null,
    ...fields,
  }),
  column: (fields: Omit<ColumnParam, 'kind' | 'default'>): ColumnParam => ({
    kind: 'column',
    default: null,
    ...fields,
  }),
}

/** Whether a parameter has any effect, given the values of the others. */
export function matters(name: string, schema: ParamSchema, values: JsonObject | undefined): boolean {
  return Object.entries(schema[name].onlyFor ?? {}).every(([other, wanted]) =>
    wanted.includes(values?.[other] ?? schema[other].default),
  )
}
