import { useRef, useState } from 'react'
import { formulaFunctions, spellColumn } from '../../core/formula-terms.ts'
import type { TableOutline } from '../../worker/cell-state.ts'
import { Icon } from '../controls/icon.tsx'
import { Field } from '../controls/param-control.tsx'
import type { EditorProps } from './editor-props.ts'
import { asText } from './item-list.tsx'

const MOST_LISTED = 200

/** `before` and `after` go either side of the selection. A column has no `after`, and replaces it. */
type Insert = (before: string, after?: string) => void

function Reference({ table, insert }: { table?: TableOutline; insert: Insert }) {
  const [query, setQuery] = useState('')
  const columns = table?.columns.map(({ name, type }) => ({
    label: spellColumn(name),
    note: type,
    use: () => insert(spellColumn(name)),
  }))
  const functions = Object.entries(formulaFunctions).map(([name, [parameters, note]]) => ({
    label: `${name}(${parameters})`,
    note,
    use: () => (parameters ? insert(`${name}(`, ')') : insert(`${name}()`)),
  }))
  const matching = <Entry extends { label: string; note: string }>(entries: readonly Entry[]) =>
    entries.filter(({ label, note }) => `${label} ${note}`.toLowerCase().includes(query.toLowerCase()))
  const found = [...matching(columns ?? []).slice(0, MOST_LISTED), ...matching(functions)]
  return (
    <>
      <input
        type="search"
        aria-label="Find a column or function"
        placeholder="Find a column or function"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      <div className="formula-reference">
        {found.map(({ label, note, use }) => (
          // Pressing must leave the focus, and with it the caret, in the formula.
          <button key={label} className="quiet" onMouseDown={(event) => event.preventDefault()} onClick={use}>
            <code>{label}</code> <small>{note}</small>
          </button>
        ))}
        {found.length === 0 && <small>Nothing matches.</small>}
      </div>
      <small>
        <code>+ - * / % ^ == != &lt; &gt; and or not</code>
      </small>
    </>
  )
}

/** A formula takes effect on Enter or on leaving the editor, so that half-typed ones are never tried. */
export default function FormulaEditor({ spec, value, onChange, table, cell }: EditorProps) {
  const [draft, setDraft] = useState<string>()
  // Beside conditions, a formula is the less usual way.
  const isTest = cell.op === 'Filter'
  const [showsReference, setShowsReference] = useState(!isTest)
  const box = useRef<HTMLTextAreaElement>(null)
  const saved = asText(value)
  const number = table?.columns.find(({ type }) => type === 'number')

  function commit() {
    if (draft !== undefined && draft !== saved) onChange(draft)
    setDraft(undefined)
  }
  const insert: Insert = (before, after) => {
    const area = box.current!
    const { selectionStart: start, selectionEnd: end } = area
    const inner = after === undefined ? '' : area.value.slice(start, end)
    area.setRangeText(before + inner + (after ?? ''), start, end)
    const caret = start + before.length + inner.length
    area.focus()
    area.setSelectionRange(caret, caret)
    setDraft(area.value)
  }

  return (
    <div
      className="formula-editor field-wide"
      onBlur={({ currentTarget, relatedTarget }) => currentTarget.contains(relatedTarget) || commit()}
    >
      <Field label={spec.label} help={spec.help}>
        {(attributes) => (
          <textarea
            {...attributes}
            ref={box}
            rows={isTest ? 2 : 3}
            spellCheck={false}
            autoCapitalize="off"
            placeholder={number && `Such as ${spellColumn(number.name)} ${isTest ? '> 10' : '/ 10'}`}
            value={draft ?? saved}
            onChange={({ target }) => setDraft(target.value)}
            onKeyDown={(event) => {
              if (event.key === 'Escape') setDraft(undefined)
              if (event.key !== 'Enter' || event.shiftKey || event.nativeEvent.isComposing) return
              event.preventDefault()
              commit()
            }}
          />
        )}
      </Field>
      <div className="formula-tools">
        <button
          className="quiet add-item"
          aria-expanded={showsReference}
          onClick={() => setShowsReference(!showsReference)}
        >
          Columns and functions <Icon name={showsReference ? 'up' : 'down'} />
        </button>
        {draft !== undefined && draft !== saved && (
          <button
            className="primary"
            onMouseDown={(event) => event.preventDefault()}
            onClick={() => {
              commit()
              box.current?.focus()
            }}
          >
            Apply
          </button>
        )}
      </div>
      {showsReference && <Reference table={table} insert={insert} />}
    </div>
  )
}
