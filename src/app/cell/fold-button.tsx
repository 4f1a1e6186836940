import { Icon } from '../controls/icon.tsx'
import { useNotebook } from '../editor/context.ts'
import { setValues } from '../editor/edits.ts'

export function FoldButton({ cellId, isFolded }: { cellId: string; isFolded: boolean }) {
  const edit = useNotebook((notebook) => notebook.edit)
  return (
    <button
      className="quiet"
      aria-expanded={!isFolded}
      onClick={() => edit((context) => setValues(context, cellId, 'view', { folded: !isFolded }))}
    >
      {isFolded ? 'Show' : 'Hide'} <Icon name={isFolded ? 'down' : 'up'} />
    </button>
  )
}
