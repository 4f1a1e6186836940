import { checkKeys } from '../core/check-params.ts'
import { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import { quote } from '../core/words.ts'
import type { ColumnType, Role } from '../table/column.ts'

export type DecimalMark = '.' | ','
export type DateOrder = 'dmy' | 'mdy' | 'ymd'

/** How cells are spelled. A column's own choice comes before the file's. */
export type Spelling = {
  readonly decimal?: DecimalMark
  /** For dates such as 03/04/2024. */
  readonly dateOrder?: DateOrder
  /** Replaces the usual markers. An empty cell is always missing. */
  readonly missing?: readonly string[]
}

export type ColumnChoices = Spelling & {
  readonly type?: ColumnType
  readonly role?: Role
  /** Gives labels that differ only by case or padding their commonest spelling. */
  readonly mergeLabels?: boolean
}

/** Plain JSON, as saved in a notebook. Whatever is left out is guessed. */
export type ImportChoices = Spelling & {
  /** Whether a zip archive holds a table, or text files that are each a row. */
  readonly archive?: 'table' | 'documents'
  /** The path of the file to read in a zip archive, or the name of an array in an .npz file. */
  readonly entry?: string
  /** A workbook's sheet: its name, or its number counted from 1. */
  readonly sheet?: string | number
  /** For JSON that is an object of objects: whether its outer keys name the columns or the rows. */
  readonly orient?: 'columns' | 'index'
  /** A label that TextDecoder knows, such as 'windows-1252'. */
  readonly encoding?: string
  /** One character. A space stands for runs of spaces, and '' for a file of one column. */
  readonly separator?: string
  /** The line that holds the column names, counted from 1; 0 if there is none. */
  readonly headerRow?: number
  /** Lines below the header whose rows are left out, such as units or totals. */
  readonly skipLines?: readonly number[]
  /** Whether a row with too few cells is an error (the default) or ends in missing values. */
  readonly shortRows?: 'refuse' | 'fill'
  readonly columns?: Readonly<Record<string, ColumnChoices>>
}

export interface ReadOptions extends ImportChoices {
  /** What messages call the file. The format is recognised by content. */
  readonly name?: string
  readonly signal?: AbortSignal
  readonly onProgress?: (fraction: number) => void
}

type Rule = readonly [expectation: string, allows: (value: unknown) => boolean]
type Rules<Choices> = Readonly<Record<keyof Choices, Rule>>

function oneOf(...allowed: unknown[]): Rule {
  return [allowed.map((value) => quote(value)).join(' or '), (value) => allowed.includes(value)]
}

function listOf(allows: Rule[1]): Rule[1] {
  return (value) => Array.isArray(value) && Array.from(value).every(allows)
}

function isEncoding(label: unknown): boolean {
  try {
    return typeof label === 'string' && Boolean(new TextDecoder(label))
  } catch {
    return false
  }
}

const spellingRules: Rules<Spelling> = {
  decimal: oneOf('.', ','),
  dateOrder: oneOf('dmy', 'mdy', 'ymd'),
  missing: ['a list of strings', listOf((marker) => typeof marker === 'string')],
}

const columnRules: Rules<ColumnChoices> = {
  type: oneOf('number', 'category', 'text', 'date'),
  role: oneOf('feature', 'target', 'meta'),
  mergeLabels: oneOf(true, false),
  ...spellingRules,
}

const optionRules: Rules<ReadOptions> = {
  name: ['text', (value) => typeof value === 'string'],
  signal: ['an AbortSignal', (value) => isRecord(value) && 'aborted' in value],
  onProgress: ['a function', (value) => typeof value === 'function'],
  archive: oneOf('table', 'documents'),
  entry: ['the name of a file in the archive', (value) => typeof value === 'string'],
  sheet: [
    "a sheet's name, or its number from 1",
    (value) => typeof value === 'string' || (Number.isInteger(value) && Number(value) > 0),
  ],
  orient: oneOf('columns', 'index'),
  encoding: ['the name of an encoding, such as "utf-8" or "windows-1252"', isEncoding],
  separator: [
    'a tab, a space, one ASCII punctuation mark other than " . + -, or "" for none',
    (value) => typeof value === 'string' && /^[\t -~]?$/.test(value) && !/[a-z\d".+-]/i.test(value),
  ],
  headerRow: ['a line number, or 0 for no header', (value) => Number.isInteger(value) && Number(value) >= 0],
  skipLines: ['a list of line numbers', listOf((line) => Number.isInteger(line) && Number(line) > 0)],
  shortRows: oneOf('refuse', 'fill'),
  columns: ['an object with choices for each column name', isRecord],
  ...spellingRules,
}

function checkRules(owner: string, rules: Readonly<Record<string, Rule>>, given: unknown): void {
  for (const [name, value] of Object.entries(checkKeys(owner, given, Object.keys(rules)))) {
    const [expectation, allows] = rules[name]
    if (value === undefined || allows(value)) continue
    throw new CoppiceError(
      'invalid-parameter',
      `${owner}: ${name} must be ${expectation}; got ${quote(value)}.`,
    )
  }
}

export function checkReadOptions(options: unknown): asserts options is ReadOptions {
  checkRules('readTable', optionRules, options)
  for (const [name, choices] of Object.entries((options as ReadOptions).columns ?? {})) {
    checkRules(`Column ${quote(name)}`, columnRules, choices)
  }
}
