import { useId, useRef } from 'react'
import type { ReactNode } from 'react'
import { isRecord } from '../../core/json.ts'
import type { Json, JsonObject } from '../../core/json.ts'
import type { Param } from '../../core/params.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { Icon } from '../controls/icon.tsx'

/** A link may hold anything where a list belongs. */
export const asList = (value: Json | undefined): readonly Json[] => (Array.isArray(value) ? value : [])

export function asText(value: Json | undefined): string {
  return typeof value === 'string' ? value : (JSON.stringify(value ?? undefined) ?? '')
}

export function splitAtCommas(text: string): string[] {
  return text
    .split(',')
    .map((part) => part.trim())
    .filter(Boolean)
}

export const namesIn = (table: TableOutline | undefined) => table?.columns.map(({ name }) => name) ?? []

export function columnIn(table: TableOutline | undefined, name: Json | undefined) {
  return table?.columns.find((column) => column.name === name)
}

/** The first column that no item has yet in `field`, or else the first of all. */
export function unusedColumn(
  table: TableOutline | undefined,
  items: Json,
  field = 'column',
): string | undefined {
  const used = new Set(asList(items).map((item) => isRecord(item) && item[field]))
  return namesIn(table).find((name) => !used.has(name)) ?? namesIn(table)[0]
}

/** A setting that has several controls under one name. */
export function FieldGroup({ spec, children }: { spec: Param; children: ReactNode }) {
  const id = useId()
  return (
    <div className="field field-wide" role="group" aria-labelledby={id} aria-describedby={`${id}-help`}>
      <span id={id} className="group-label">
        {spec.label}
      </span>
      {children}
      <p id={`${id}-help`} className="help">
        {spec.help}
      </p>
    </div>
  )
}

interface ItemListProps {
  readonly spec: Param
  readonly value: Json
  readonly onChange: (value: Json) => void
  /** What one item is called: "condition". */
  readonly noun: string
  /** The item that the button adds. Absent until the table is known. */
  readonly fresh: JsonObject | undefined
  /** What an empty list means. */
  readonly empty?: string
  readonly children: (item: JsonObject, replace: (item: JsonObject) => void) => ReactNode
}

/** A list of objects, each with its controls and a button to remove it. */
export function ItemList({ spec, value, onChange, noun, fresh, empty, children }: ItemListProps) {
  const items = asList(value).map((item) => (isRecord(item) ? (item as JsonObject) : {}))
  const addButton = useRef<HTMLButtonElement>(null)
  const added = useRef(-1)
  function focusIfAdded(element: HTMLElement | null, index: number) {
    if (!element || added.current !== index) return
    added.current = -1
    element.querySelector('select')?.focus()
  }
  return (
    <FieldGroup spec={spec}>
      {items.length === 0 && empty && <small>{empty}</small>}
      {items.map((item, index) => (
        <div
          key={index}
          ref={(element) => focusIfAdded(element, index)}
          className="list-item"
          role="group"
          aria-label={`${noun} ${index + 1}`}
        >
          <div className="list-item-controls">
            {children(item, (next) => onChange(items.with(index, next)))}
          </div>
          <button
            className="quiet"
            aria-label={`Remove ${noun} ${index + 1}`}
            onClick={() => {
              onChange(items.toSpliced(index, 1))
              addButton.current?.focus()
            }}
          >
            <Icon name="close" />
          </button>
        </div>
      ))}
      <button
        ref={addButton}
        className="quiet add-item"
        disabled={!fresh}
        onClick={() => {
          added.current = items.length
          onChange([...items, fresh!])
        }}
      >
        <Icon name="plus" /> Add {noun}
      </button>
    </FieldGroup>
  )
}
