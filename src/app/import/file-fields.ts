// The choices for a whole file, as the import panel offers them.
import type { Json } from '../../core/json.ts'
import type { Option } from '../../core/params.ts'
import type { ImportChoices, ReadReport } from '../../formats/read-table.ts'
import { readList, writeList } from './choices.ts'

export interface FileField {
  readonly name: Exclude<keyof ImportChoices, 'columns'>
  readonly label: string
  /** For a menu. Without any, the value is typed. */
  readonly options?: (report?: ReadReport) => readonly (Option<string> | string)[] | undefined
  /** What is typed, as a value. Like any typed value, it is checked by the engine. */
  readonly parse?: (text: string) => Json
  readonly show?: (value: unknown) => string
  readonly hint?: string
  /** The choices that were made for one table, and would misread another. */
  readonly resets?: readonly FileField['name'][]
}

const labelled = (labels: Record<string, string>) =>
  Object.entries(labels).map(([value, label]) => ({ value, label }))
const lineNumber = (text: string) => (/^\d+$/.test(text.trim()) ? Number(text) : text)

export const DECIMALS = labelled({ '.': 'Point: 1,234.5', ',': 'Comma: 1.234,5' })
export const DATE_ORDERS = labelled({ dmy: 'Day first', mdy: 'Month first', ymd: 'Year first' })

const ENCODINGS = labelled({
  'utf-8': 'UTF-8',
  'utf-16le': 'UTF-16 LE',
  'utf-16be': 'UTF-16 BE',
  'windows-1252': 'Western (1252)',
  macintosh: 'Western (Mac)',
  'windows-1250': 'Central European (1250)',
  'iso-8859-2': 'Central European (Latin-2)',
  'windows-1251': 'Cyrillic (1251)',
  'koi8-r': 'Cyrillic (KOI8-R)',
  'windows-1253': 'Greek (1253)',
  'windows-1254': 'Turkish (1254)',
  'windows-1255': 'Hebrew (1255)',
  'windows-1256': 'Arabic (1256)',
  'windows-1257': 'Baltic (1257)',
  'windows-1258': 'Vietnamese (1258)',
  'windows-874': 'Thai (874)',
  shift_jis: 'Japanese (Shift JIS)',
  'euc-jp': 'Japanese (EUC-JP)',
  gb18030: 'Chinese (GB 18030)',
  big5: 'Chinese (Big5)',
  'euc-kr': 'Korean (EUC-KR)',
})

const SEPARATORS = [
  ...labelled({
    ',': 'Comma',
    ';': 'Semicolon',
    '\t': 'Tab',
    '|': 'Pipe',
    ' ': 'Spaces',
    '': 'None: one column',
  }),
  ...":~^#!$%&*/=?@\\_`'()<>[]{}".split(''),
]

export const FILE_FIELDS: readonly FileField[] = [
  {
    name: 'archive',
    label: 'The files are',
    options: () => labelled({ table: 'Tables: read one', documents: 'Documents: a row each' }),
    resets: ['entry'],
  },
  {
    name: 'entry',
    label: 'File in the archive',
    options: (report) => report?.entries,
    resets: ['sheet', 'headerRow', 'skipLines'],
  },
  {
    name: 'sheet',
    label: 'Sheet',
    options: (report) => report?.sheets,
    parse: lineNumber,
    resets: ['headerRow', 'skipLines'],
  },
  {
    name: 'orient',
    label: 'Outer keys',
    options: () => labelled({ columns: 'Name the columns', index: 'Name the rows' }),
  },
  { name: 'encoding', label: 'Encoding', options: () => ENCODINGS },
  { name: 'separator', label: 'Separator', options: () => SEPARATORS },
  { name: 'headerRow', label: 'Header row', parse: lineNumber, hint: 'Its line number, or 0 for none' },
  {
    name: 'skipLines',
    label: 'Lines to leave out',
    parse: (text) =>
      text
        .split(/[\s,;]+/)
        .filter(Boolean)
        .map(lineNumber),
    show: writeList,
    hint: 'Such as 2, 90',
  },
  { name: 'decimal', label: 'Decimal mark', options: () => DECIMALS },
  { name: 'dateOrder', label: 'Date order', options: () => DATE_ORDERS },
  { name: 'missing', label: 'Missing markers', parse: readList, show: writeList, hint: 'Such as NA, -999' },
  {
    name: 'shortRows',
    label: 'Short rows',
    options: () => labelled({ refuse: 'Are an error', fill: 'Fill with missing values' }),
  },
]
