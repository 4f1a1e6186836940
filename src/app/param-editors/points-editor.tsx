import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'
import type { EditorProps } from './editor-props.ts'

/** The points themselves are edited on the cell's picture. */
export default function PointsEditor({ cell, spec, value }: EditorProps) {
  const edit = useNotebook((state) => state.edit)
  const set = (points: typeof value) => edit((context) => setValues(context, cell.id, 'params', { points }))
  return (
    <>
      <button disabled={value === ''} onClick={() => set('')}>
        Clear the sheet
      </button>
      <button disabled={value === spec.default} onClick={() => set(spec.default)}>
        Start again
      </button>
    </>
  )
}
