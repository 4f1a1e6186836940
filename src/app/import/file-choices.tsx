import { useId } from 'react'
import type { Json } from '../../core/json.ts'
import type { ImportChoices, ReadReport } from '../../formats/read-table.ts'
import { DraftInput } from '../controls/draft-input.tsx'
import { Select } from '../controls/select.tsx'
import { FILE_FIELDS } from './file-fields.ts'
import type { FileField } from './file-fields.ts'

/** Stands for a guess that has not been made. The empty text is taken: it is a separator. */
const UNKNOWN = 'Automatic'

interface FileChoicesProps {
  readonly chosen: ImportChoices
  /** How the file was read. If that has failed, how it was last read, if ever. */
  readonly report?: ReadReport
  readonly hasFailed: boolean
  readonly isText: boolean
  readonly onChoose: (changes: ImportChoices) => void
}

const asText = (value: unknown) => (typeof value === 'string' ? value : JSON.stringify(value))

function FileChoice({ field, chosen, report, hasFailed, onChoose }: FileChoicesProps & { field: FileField }) {
  const id = useId()
  const { name, label, hint, parse = String, show = asText } = field
  const isChosen = chosen[name] !== undefined
  const value = chosen[name] ?? (hasFailed ? undefined : report?.choices[name])
  const options = field.options?.(report)
  const choose = (choice: Json | undefined) =>
    onChoose({
      ...Object.fromEntries((field.resets ?? []).map((other) => [other, undefined])),
      [name]: choice,
    })
  const attributes = { id, 'aria-describedby': `${id}-origin`, 'data-chosen': isChosen }
  return (
    <div className="import-field">
      <label htmlFor={id}>{label}</label>
      <small id={`${id}-origin`} className={isChosen ? 'visually-hidden' : ''}>
        {isChosen ? 'chosen' : value !== undefined && 'guessed'}
      </small>
      {isChosen && (
        <button
          className="quiet"
          aria-label={`Reset ${label.toLowerCase()}`}
          onClick={() => choose(undefined)}
        >
          Reset
        </button>
      )}
      {options ? (
        <Select
          {...attributes}
          value={value === undefined ? UNKNOWN : show(value)}
          options={options}
          onChange={choose}
        />
      ) : (
        <DraftInput
          {...attributes}
          title={hint}
          placeholder={value === undefined ? UNKNOWN : 'None'}
          value={value === undefined ? '' : show(value)}
          onCommit={(text) => choose(parse(text) === '' ? undefined : parse(text))}
        />
      )}
      {hint && <small className="import-hint">{hint}</small>}
    </div>
  )
}

export function FileChoices(props: FileChoicesProps) {
  const { chosen, report, isText } = props
  // Before any reading has worked, nothing tells which choices apply, except that text has no sheets or entries.
  const applies = ({ name }: FileField) =>
    chosen[name] !== undefined ||
    (report?.applicable.includes(name) ??
      (name !== 'orient' && !(isText && ['sheet', 'entry', 'archive'].includes(name))))
  return (
    <div className="import-fields">
      {FILE_FIELDS.filter(applies).map((field) => (
        <FileChoice key={field.name} field={field} {...props} />
      ))}
    </div>
  )
}
