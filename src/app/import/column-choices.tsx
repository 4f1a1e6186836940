import { useState } from 'react'
import type { Option } from '../../core/params.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { ColumnChoices } from '../../formats/read-table.ts'
import type { Cell } from '../../notebook/document.ts'
import type { ImportDescription, ImportedColumn } from '../../notebook/sources/describe-import.ts'
import { Select } from '../controls/select.tsx'
import { columnChoicesOf, GUESS_COLUMN, writeList } from './choices.ts'
import { DATE_ORDERS, DECIMALS } from './file-fields.ts'

/** More rows of menus at once would hold up the page. */
const PAGE_ROWS = 20
const TYPES = ['number', 'category', 'text', 'date']
const ROLES = ['feature', 'target', 'meta']

type Choose = (names: readonly string[], changes: ColumnChoices) => void

interface ColumnChoicesProps {
  readonly cell: Cell
  readonly description: ImportDescription
  readonly search: string
  readonly onSearch: (search: string) => void
  readonly onChoose: Choose
}

const labelIn = (options: readonly Option<string>[], value: unknown) =>
  options.find((option) => option.value === value)?.label

/** How the cells were spelled, where that was chosen or differs from column to column. */
function spellingOf(column: ImportedColumn, chosen: ColumnChoices): string {
  const notes = [
    labelIn(DECIMALS, chosen.decimal ?? (column.decimal === ',' && ',')),
    labelIn(DATE_ORDERS, chosen.dateOrder ?? column.dateOrder),
    chosen.missing && `Missing: ${writeList(chosen.missing) || 'none'}`,
    chosen.mergeLabels && 'Labels merged',
  ]
  return notes.filter(Boolean).join(' · ')
}

interface RowProps {
  readonly column: ImportedColumn
  readonly chosen: ColumnChoices
  readonly isSelected: boolean
  readonly onSelect: (isSelected: boolean) => void
  readonly onChoose: Choose
}

function ColumnRow({ column, chosen, isSelected, onSelect, onChoose }: RowProps) {
  const { name } = column
  const menu = (key: 'type' | 'role', label: string, options: readonly string[]) => (
    <Select
      aria-label={`${label} of ${name}`}
      title={chosen[key] ? 'Chosen' : 'Guessed'}
      data-chosen={chosen[key] !== undefined}
      value={typeof chosen[key] === 'string' ? chosen[key] : column[key]}
      options={chosen[key] ? [...options, { value: '', label: 'Guess it' }] : options}
      onChange={(value) => onChoose([name], { [key]: value || undefined })}
    />
  )
  return (
    <li>
      <label className="import-name">
        <input
          type="checkbox"
          aria-label={name}
          checked={isSelected}
          onChange={({ target }) => onSelect(target.checked)}
        />
        <span className="ellipsis" title={name}>
          {name}
        </span>
      </label>
      <span className="import-examples">
        <span className="ellipsis">{column.examples || '–'}</span>
        <small className="ellipsis">{spellingOf(column, chosen)}</small>
      </span>
      {menu('type', 'Type', TYPES)}
      {menu('role', 'Role', ROLES)}
      {Object.keys(chosen).length > 0 ? (
        <button className="quiet" aria-label={`Reset ${name}`} onClick={() => onChoose([name], GUESS_COLUMN)}>
          Reset
        </button>
      ) : (
        <small>guessed</small>
      )}
    </li>
  )
}

const BULK_MENUS = [
  ['type', 'Type', TYPES],
  ['role', 'Role', ROLES.filter((role) => role !== 'target')],
  ['decimal', 'Decimals', DECIMALS],
  ['dateOrder', 'Dates', DATE_ORDERS],
] as const

function BulkChoices({ names, onChoose }: { names: readonly string[]; onChoose: Choose }) {
  const disabled = names.length === 0
  return (
    <div className="import-bulk">
      {BULK_MENUS.map(([key, label, options]) => (
        <Select
          key={key}
          aria-label={`${label} of the selected columns`}
          disabled={disabled}
          value=""
          options={[{ value: '', label }, ...options]}
          onChange={(value) => onChoose(names, { [key]: value })}
        />
      ))}
      <button
        className="quiet"
        aria-label="Reset the selected columns"
        disabled={disabled}
        onClick={() => onChoose(names, GUESS_COLUMN)}
      >
        Reset
      </button>
    </div>
  )
}

export function ColumnChoiceList({ cell, description, search, onSearch, onChoose }: ColumnChoicesProps) {
  const { matches, columns } = description
  const [selection, setSelection] = useState<ReadonlySet<string>>(new Set())
  const [shownCount, setShownCount] = useState(PAGE_ROWS)
  // Columns that the search hides are never changed.
  const selected = matches.filter((name) => selection.has(name))
  const shown = columns.slice(0, shownCount)
  const unshown = matches.length - shown.length
  return (
    <section className="import-columns" aria-label="Columns">
      <input
        type="search"
        aria-label="Find columns"
        placeholder="Find columns by name, type or role"
        value={search}
        onChange={({ target }) => {
          onSearch(target.value)
          setShownCount(PAGE_ROWS)
        }}
      />
      <div className="import-tools">
        <label className="import-name">
          <input
            type="checkbox"
            checked={selected.length > 0 && selected.length === matches.length}
            onChange={({ target }) => setSelection(new Set(target.checked ? matches : []))}
          />
          Select all {plural(matches.length, 'column')}
        </label>
        {selected.length > 0 && <small>{formatCount(selected.length)} selected</small>}
        <BulkChoices names={selected} onChoose={onChoose} />
      </div>
      <ul>
        {shown.map((column) => (
          <ColumnRow
            key={column.name}
            column={column}
            chosen={columnChoicesOf(cell, column.name)}
            isSelected={selection.has(column.name)}
            onSelect={(isSelected) =>
              setSelection(
                new Set(
                  isSelected ? [...selected, column.name] : selected.filter((name) => name !== column.name),
                ),
              )
            }
            onChoose={onChoose}
          />
        ))}
      </ul>
      {unshown > 0 && (
        <p className="button-row muted">
          {shown.length < columns.length && (
            <button onClick={() => setShownCount(shownCount + PAGE_ROWS)}>Show more</button>
          )}
          {formatCount(unshown)} more can be found by searching. “Select all” includes them.
        </p>
      )}
    </section>
  )
}
