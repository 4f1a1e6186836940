import { memo } from 'react'
import type { RefObject } from 'react'
import { useShallow } from 'zustand/react/shallow'
import { attempt } from '../notices.tsx'
import { ActionMenu } from '../controls/action-menu.tsx'
import { Icon } from '../controls/icon.tsx'
import { download } from '../download.ts'
import { useNotebook } from '../editor/context.ts'
import { deleteCell, duplicateCell, moveCell } from '../editor/edits.ts'
import { addStep } from '../editor/new-cell.ts'

interface CellMenuProps {
  readonly cellId: string
  readonly title: string
  /** Whether its picture is its table already. */
  readonly showsTable: boolean
  /** The cell's element, if its picture is on show. */
  readonly card?: RefObject<HTMLElement | null>
}

export const CellMenu = memo(function CellMenu({ cellId, title, showsTable, card }: CellMenuProps) {
  const edit = useNotebook((state) => state.edit)
  const session = useNotebook((state) => state.session)
  const outputs = useNotebook(useShallow((state) => Object.keys(state.states.get(cellId)?.tables ?? {})))
  const isFirst = useNotebook((state) => state.notebook.cells[0]?.id === cellId)
  const isLast = useNotebook((state) => state.notebook.cells.at(-1)?.id === cellId)
  const savePicture = (format: 'svg' | 'png') => () =>
    void attempt(async () => {
      const figure = card?.current?.querySelector('figure')
      if (!figure) throw new Error(`${title} has no picture yet.`)
      const { figureAsPng, figureAsSvg } = await import('../../charts/export-figure.ts')
      download(format === 'svg' ? figureAsSvg(figure) : await figureAsPng(figure), title, format)
    })
  const pictureActions = [
    { label: 'Download as PNG', run: savePicture('png') },
    { label: 'Download as SVG', run: savePicture('svg') },
  ]
  const showActions = outputs
    .filter((output) => output !== 'table' || !showsTable)
    .map((output) => ({
      label: output === 'table' ? 'Show as a table' : `Show ${output} as a table`,
      run: () =>
        edit((context) =>
          addStep(context, 'ShowTable', {
            inputs: { table: outputs.length > 1 ? `${cellId}.${output}` : cellId },
          }),
        ),
    }))
  const csvActions = outputs.map((output) => ({
    label: output === 'table' ? 'Download as CSV' : `Download ${output} as CSV`,
    run: () =>
      void attempt(async () => {
        const csv = await (await session).csv(cellId, output)
        if (!csv) throw new Error(`${title} has no table yet.`)
        const name = title.replace(/(\.[a-z\d]{2,7})+$/i, '')
        download(csv, output === 'table' ? name : `${name} ${output}`, 'csv')
      }),
  }))
  const actions = [
    { label: 'Move up', isDisabled: isFirst, run: () => edit((context) => moveCell(context, cellId, -1)) },
    { label: 'Move down', isDisabled: isLast, run: () => edit((context) => moveCell(context, cellId, 1)) },
    { label: 'Duplicate', run: () => edit((context) => duplicateCell(context, cellId)) },
    ...showActions,
    ...csvActions,
    ...(card ? pictureActions : []),
    { label: 'Delete', run: () => edit((context) => deleteCell(context, cellId)) },
  ]
  return (
    <ActionMenu label={`Actions for ${title}`} className="button quiet" actions={actions}>
      <Icon name="more" />
    </ActionMenu>
  )
})
