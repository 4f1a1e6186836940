import { useId } from 'react'
import { formatNumber } from '../../core/words.ts'
import type { RowField } from '../../notebook/pictures/row-form.ts'
import { Select } from '../controls/select.tsx'
import { Slider } from '../controls/slider.tsx'

/** What has been typed or chosen, by column. Empty is missing. */
export type Edits = ReadonlyMap<string, string>

const DECIMAL = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d{1,2})?\s*$/i

export function valueOf(
  { value, levels, isDate, isText }: RowField,
  text: string | undefined,
): RowField['value'] {
  if (text === undefined) return value
  if (isText) return text
  if (levels) return text || null
  if (isDate) return Number.isNaN(Date.parse(text)) ? null : Date.parse(text)
  return DECIMAL.test(text) ? Number(text) : null
}

function textOf({ value, isDate }: RowField): string {
  if (typeof value !== 'number') return value ?? ''
  return isDate ? new Date(value).toISOString().slice(0, 10) : String(Number(value.toPrecision(10)))
}

/** Round steps across the training values, whole if those look whole. */
function stepsOf({ range: [low, high] = [0, 1], value }: RowField) {
  const fine = 10 ** Math.floor(Math.log10((high - low || 1) / 40))
  const step = [low, high, value ?? 0].every(Number.isInteger) ? Math.max(fine, 1) : fine
  const first = Math.floor(low / step)
  return { step, first, count: Math.ceil(high / step) - first }
}

function noteOn(field: RowField, text: string): string | undefined {
  const value = valueOf(field, text)
  if (value === null) return text.trim() ? 'Not a number, so taken as missing' : undefined
  const [low, high] = field.range ?? [NaN, NaN]
  if (!(Number(value) < low || Number(value) > high)) return undefined
  return field.isDate
    ? 'Beyond the training dates'
    : `Training had ${formatNumber(low)} to ${formatNumber(high)}`
}

interface FieldProps {
  readonly field: RowField
  /** Absent until it is edited. */
  readonly text?: string
  readonly onChange: (text: string) => void
}

export function Field({ field, text: edited, onChange }: FieldProps) {
  const id = useId()
  const { name, levels, isDate } = field
  const text = edited ?? textOf(field)
  const note = edited && noteOn(field, edited)
  if (field.isText) {
    return (
      <div className="try-field try-text">
        <label className="ellipsis" htmlFor={id} title={name}>
          {name}
        </label>
        <textarea
          id={id}
          rows={3}
          placeholder="Type something"
          value={text}
          onChange={({ target }) => onChange(target.value)}
        />
      </div>
    )
  }
  const { step, first, count } = stepsOf(field)
  const place = Math.round(Number(valueOf(field, edited)) / step) - first
  return (
    <div className="try-field">
      <label className="ellipsis" htmlFor={id} title={name}>
        {name}
      </label>
      {levels ? (
        <Select
          id={id}
          value={text}
          options={[...levels, { value: '', label: '(missing)' }]}
          onChange={onChange}
        />
      ) : (
        <input
          id={id}
          type={isDate ? 'date' : 'text'}
          autoComplete="off"
          placeholder="missing"
          aria-describedby={note ? `${id}-note` : undefined}
          value={text}
          onChange={({ target }) => onChange(target.value)}
        />
      )}
      {!levels && !isDate && (
        <Slider
          aria-label={`${name}, as a slider`}
          aria-valuetext={text || 'missing'}
          value={Math.min(Math.max(place, 0), count)}
          max={count}
          onChange={(to) => onChange(String(Number(((first + to) * step).toPrecision(15))))}
        />
      )}
      {note && (
        <small id={`${id}-note`} className="muted">
          {note}
        </small>
      )}
    </div>
  )
}
