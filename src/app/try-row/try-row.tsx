import { useEffect, useMemo, useState } from 'react'
import type { JsonObject } from '../../core/json.ts'
import { formatCount, plural } from '../../core/words.ts'
import type { RowForm } from '../../notebook/pictures/row-form.ts'
import { useNotebook } from '../editor/context.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/try-row.css?inline'
import { AnswerPanel } from './answer-panel.tsx'
import { Field, valueOf } from './field.tsx'
import type { Edits } from './field.tsx'
import { InkPad } from './ink-pad.tsx'
import { useReply } from './use-reply.ts'

addStyles(css)

const FIRST_FIELDS = 12
const MOST_FIELDS = 120
const NO_EDITS: Edits = new Map()

export interface TryRowProps {
  readonly cellId: string
  readonly frame: number
  /** The training row to start from. Each new object starts afresh. */
  readonly start: { readonly row?: number }
  readonly setStart: (start: { row?: number }) => void
  readonly hint: (values: JsonObject) => void
}

function Fields({ form, edits, onEdit }: { form: RowForm; edits: Edits; onEdit: (edits: Edits) => void }) {
  const [query, setQuery] = useState('')
  const [showsAll, setShowsAll] = useState(false)
  const drawn = new Set(form.image?.names)
  const found = form.fields.filter(({ name }) =>
    query ? name.toLowerCase().includes(query.toLowerCase()) : !drawn.has(name),
  )
  const shown = found.slice(0, showsAll || query ? MOST_FIELDS : FIRST_FIELDS)
  const hidden = found.length - shown.length
  return (
    <div className="try-columns">
      <div className="try-fields">
        {shown.map((field) => (
          <Field
            key={field.name}
            field={field}
            text={edits.get(field.name)}
            onChange={(text) => onEdit(new Map([[field.name, text]]))}
          />
        ))}
      </div>
      {form.fields.length > FIRST_FIELDS && (
        <div className="button-row">
          <input
            type="search"
            aria-label="Find a column"
            placeholder="Find a column"
            value={query}
            onChange={({ target }) => setQuery(target.value)}
          />
          {hidden > 0 && shown.length < MOST_FIELDS && (
            <button onClick={() => setShowsAll(true)}>Show the other {formatCount(hidden)}</button>
          )}
          {hidden > 0 && shown.length === MOST_FIELDS && (
            <span className="muted">Search for the other {plural(hidden, 'column')}.</span>
          )}
          {query && found.length === 0 && <span className="muted">No column matches.</span>}
        </div>
      )}
    </div>
  )
}

function originOf({ origin, image, rowCount }: RowForm, isEdited: boolean): string {
  if (isEdited) return image ? 'Your own picture.' : 'Your own row.'
  if (rowCount === 0) return 'Change any value to see what it predicts.'
  if (!origin) return 'A typical row. Change any value, or click a point to start from its row.'
  return `Row ${formatCount(origin.number)}, which the model learned from. Its true answer is ${origin.truth}.`
}

/** A form of a model's input columns, and what it predicts for them. */
export default function TryRow({ cellId, frame, start, setStart, hint }: TryRowProps) {
  const {
    runId,
    status,
    frameVersion,
    frameCount = 0,
  } = useNotebook((state) => state.states.get(cellId)) ?? {}
  const hasModel = frameCount > 0
  const [edited, setEdited] = useState({ start, edits: NO_EDITS })
  const edits = edited.start === start ? edited.edits : NO_EDITS
  const onEdit = (more: Edits) =>
    setEdited((before) => ({
      start,
      edits: new Map([...(before.start === start ? before.edits : []), ...more]),
    }))

  const { reply: form, failure: formFailure } = useReply(
    (session) => session.rowForm(cellId, start.row),
    [cellId, runId, hasModel, start.row],
  )
  const values = useMemo(
    () =>
      form &&
      Object.fromEntries(form.fields.map((field) => [field.name, valueOf(field, edits.get(field.name))])),
    [form, edits],
  )
  const { reply: answer, failure } = useReply(
    async (session) => values && session.tryRow(cellId, frame, values),
    [cellId, runId, frameVersion, frame, values],
  )
  useEffect(() => hint({ tried: values ?? null }), [hint, values])
  useEffect(() => () => hint({ tried: null }), [hint])

  return (
    <section className="try-row" aria-label="Try a row" data-stale={status === 'error'}>
      {form && values && (
        <>
          <div className="button-row try-start">
            <span className="muted">{originOf(form, edits.size > 0)}</span>
            {!form.image && <button onClick={() => setStart({})}>Typical row</button>}
            {form.rowCount > 0 && (
              <button onClick={() => setStart({ row: Math.floor(Math.random() * form.rowCount) })}>
                Random real row
              </button>
            )}
          </div>
          <div className="try-inputs">
            {form.image && <InkPad image={form.image} values={values} onEdit={onEdit} />}
            <Fields form={form} edits={edits} onEdit={onEdit} />
          </div>
        </>
      )}
      <AnswerPanel answer={answer} failure={formFailure ?? failure} />
    </section>
  )
}
