import { useState } from 'react'
import { optimiserNames, optimiserOptions } from '../../core/optimiser-terms.ts'
import { useNotebook } from '../editor/context.ts'
import { addStyles } from '../lazy-styles.ts'
import css from '../styles/optimiser-list.css?inline'
import { CheckList } from './check-list.tsx'
import type { EditorProps } from './editor-props.ts'
import { asList, columnIn, FieldGroup } from './item-list.tsx'

addStyles(css)

/** While the choice is left to the step, those of its latest race are ticked. */
export default function OptimisersEditor({ cell, spec, value, onChange }: EditorProps) {
  const racing = useNotebook(({ states }) => columnIn(states.get(cell.id)?.tables.paths, 'method')?.levels)
  const [latest, setLatest] = useState(racing)
  if (racing && racing !== latest) setLatest(racing)
  const isAutomatic = asList(value).length === 0
  return (
    <FieldGroup spec={spec}>
      <div className="optimiser-list">
        <CheckList
          options={optimiserOptions}
          chosen={isAutomatic ? (latest ?? []) : asList(value)}
          onChange={onChange}
        />
        <button onClick={() => onChange(optimiserNames)}>All</button>{' '}
        <button disabled={isAutomatic} onClick={() => onChange([])}>
          A few that suit
        </button>
      </div>
    </FieldGroup>
  )
}
