// The form control for any parameter, made from its schema. A typed value is passed on unchecked: the engine
// checks it, and its message appears in the cell.
import { lazy, useId } from 'react'
import type { ReactNode } from 'react'
import type { Json } from '../../core/json.ts'
import type { ColumnParam, ColumnsParam, NumberParam, Param } from '../../core/params.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { featureCeiling } from '../editor/wiring.ts'
import { DraftInput } from './draft-input.tsx'
import { Select } from './select.tsx'
import { Slider } from './slider.tsx'
import { nearestStop, sliderStops } from './slider-stops.ts'

// A widget that shows no such control is spared its code.
const ColumnPicker = lazy(async () => ({ default: (await import('./column-picker.tsx')).ColumnPicker }))

export interface ControlProps<Spec extends Param = Param> {
  readonly spec: Spec
  readonly value: Json
  readonly onChange: (value: Json) => void
  /** The step's input, where it has one. */
  readonly table?: TableOutline
}

interface FieldProps {
  readonly label: string
  readonly help: string
  readonly className?: string
  readonly children: (attributes: { id: string; 'aria-describedby': string }) => ReactNode
}

export function Field({ label, help, className = '', children }: FieldProps) {
  const id = useId()
  return (
    <div className={`field ${className}`}>
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': `${id}-help` })}
      <p id={`${id}-help`} className="help">
        {help}
      </p>
    </div>
  )
}

const asText = (value: Json) => (typeof value === 'string' ? value : JSON.stringify(value))

export function numberOrText(text: string): number | string {
  const value = Number(text.replace('−', '-').replace(/^(-?0),/, '$1.'))
  return Number.isFinite(value) && text.trim() !== '' ? value : text
}

function NumberControl({ spec, value, onChange, table }: ControlProps<NumberParam>) {
  const { keywords = [] } = spec
  const stops =
    spec.slider && sliderStops(spec, spec.atMostFeatures && table ? featureCeiling(table) : undefined)
  const text = keywords.find((keyword) => keyword.value === value)?.label ?? asText(value)
  function parse(typed: string): Json {
    const wanted = typed.trim().toLowerCase()
    const keyword = keywords.find((word) => [word.label.toLowerCase(), String(word.value)].includes(wanted))
    if (keyword) return keyword.value
    return wanted === '' ? spec.default : numberOrText(typed)
  }
  return (
    <Field label={spec.label} help={spec.help} className="field-inline">
      {(attributes) => (
        <>
          <DraftInput
            {...attributes}
            className="number"
            value={text}
            onCommit={(typed) => onChange(parse(typed))}
          />
          {stops && (
            <Slider
              aria-label={spec.label}
              aria-valuetext={text}
              aria-describedby={attributes['aria-describedby']}
              value={nearestStop(stops, value)}
              max={stops.length - 1}
              onChange={(stop) => onChange(stops[stop])}
            />
          )}
        </>
      )}
    </Field>
  )
}

function columnsFor({ types }: ColumnParam | ColumnsParam, table: TableOutline | undefined) {
  return table?.columns.filter(({ type }) => types?.includes(type) ?? true) ?? []
}

function inputFor({ spec, value, onChange, table }: ControlProps): FieldProps['children'] | undefined {
  switch (spec.kind) {
    case 'choice':
      return (attributes) => (
        <Select {...attributes} value={asText(value)} options={spec.options} onChange={onChange} />
      )
    case 'column': {
      const options = [
        { value: '', label: spec.automatic },
        ...columnsFor(spec, table).map(({ name }) => name),
      ]
      return (attributes) => (
        <Select
          {...attributes}
          value={asText(value ?? '')}
          options={options}
          onChange={(name) => onChange(name || null)}
        />
      )
    }
    case 'columns': {
      const chosen = Array.isArray(value) ? value.map(asText) : undefined
      return ({ id }) => (
        <ColumnPicker
          id={id}
          columns={columnsFor(spec, table)}
          chosen={chosen}
          automatic={spec.automatic}
          onChange={onChange}
        />
      )
    }
    case 'boolean':
      return (attributes) => (
        <input
          {...attributes}
          type="checkbox"
          checked={value === true}
          onChange={({ target }) => onChange(target.checked)}
        />
      )
    case 'toggle': {
      const options = [
        { value: 'auto', label: spec.automatic },
        { value: 'true', label: 'Always' },
        { value: 'false', label: 'Never' },
      ]
      const choose = (chosen: string) => onChange(chosen === 'auto' ? chosen : chosen === 'true')
      return (attributes) => (
        <Select {...attributes} value={asText(value)} options={options} onChange={choose} />
      )
    }
    case 'integers': {
      const parse = (text: string) =>
        text
          .split(/[\s,;]+/)
          .filter(Boolean)
          .map(numberOrText)
      const text = Array.isArray(value) ? value.join(', ') : asText(value)
      return (attributes) => (
        <DraftInput
          {...attributes}
          placeholder="None"
          value={text}
          onCommit={(typed) => onChange(parse(typed))}
        />
      )
    }
    case 'text':
      if (spec.hidden) return undefined
      if (!spec.multiline)
        return (attributes) => <DraftInput {...attributes} value={asText(value)} onCommit={onChange} />
      return (attributes) => (
        <textarea
          {...attributes}
          rows={9}
          value={asText(value)}
          onChange={({ target }) => onChange(target.value)}
        />
      )
    case 'integer':
    case 'real':
    case 'object':
    case 'list':
      return undefined
  }
}

export function ParamControl(props: ControlProps) {
  const { spec } = props
  if (spec.kind === 'integer' || spec.kind === 'real') return <NumberControl {...props} spec={spec} />
  const input = inputFor(props)
  return (
    input && (
      <Field label={spec.label} help={spec.help} className={spec.kind === 'boolean' ? 'field-inline' : ''}>
        {input}
      </Field>
    )
  )
}
