import { useState } from 'react'
import { Button, Dialog, DialogTrigger, Popover } from 'react-aria-components'
import { formatCount, plural } from '../../core/words.ts'
import type { ColumnInfo } from '../../table/column.ts'

const MOST_LISTED = 200

interface ColumnPickerProps {
  readonly id: string
  readonly columns: readonly ColumnInfo[]
  /** Absent while the choice is left to the step, which `automatic` describes. */
  readonly chosen?: readonly string[]
  readonly automatic?: string
  readonly onChange: (names: string[]) => void
}

function Choices({ columns, chosen, onChange }: Omit<ColumnPickerProps, 'id'>) {
  const [query, setQuery] = useState('')
  const isChosen = new Set(chosen)
  const matches = columns.filter(({ name }) => name.toLowerCase().includes(query.toLowerCase()))
  function set(changed: readonly ColumnInfo[], included: boolean) {
    const affected = new Set(changed)
    onChange(
      columns
        .filter((column) => (affected.has(column) ? included : isChosen.has(column.name)))
        .map(({ name }) => name),
    )
  }
  return (
    <>
      <div className="picker-tools">
        <input
          type="search"
          aria-label="Find a column"
          placeholder="Find a column"
          value={query}
          onChange={({ target }) => setQuery(target.value)}
        />
        <button className="quiet" onClick={() => set(matches, true)}>
          All
        </button>
        <button className="quiet" onClick={() => set(matches, false)}>
          None
        </button>
      </div>
      <div className="picker-list">
        {matches.slice(0, MOST_LISTED).map((column) => (
          <label key={column.name}>
            <input
              type="checkbox"
              checked={isChosen.has(column.name)}
              onChange={({ target }) => set([column], target.checked)}
            />
            <span>{column.name}</span>
            <small>{column.type}</small>
          </label>
        ))}
        {matches.length > MOST_LISTED && (
          <small>Search to reach the other {formatCount(matches.length - MOST_LISTED)}.</small>
        )}
      </div>
    </>
  )
}

export function ColumnPicker({ id, automatic, ...choices }: ColumnPickerProps) {
  return (
    <DialogTrigger>
      <Button id={id} className="select-like">
        <span className="ellipsis">
          {choices.chosen
            ? `${formatCount(choices.chosen.length)} of ${plural(choices.columns.length, 'column')}`
            : automatic}
        </span>
      </Button>
      <Popover className="popover" placement="bottom start">
        <Dialog aria-label="Choose columns" className="picker">
          <Choices {...choices} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  )
}
