import { useEffect, useEffectEvent } from 'react'
import type { TreeParts } from '../../notebook/pictures/tree-nodes.ts'
import type { Focus } from '../views/tree/use-focus.ts'
import { useSelection } from './use-selection.ts'

/** Makes the rows of a tree's selected node the notebook's selection, and lets the node go when they no longer are. */
export function useLinkedNode(cellId: string, { nodeOfRow }: TreeParts, focus: Focus): void {
  const { mark, select, clear } = useSelection(cellId, nodeOfRow.length)
  const { selected, isLit } = focus
  // Marks of other kinds, such as a row's neighbours, can be made in the same cell.
  const own = selected && `node ${selected.rule}`
  const publish = useEffectEvent((node?: string) => {
    if (node && isLit) select(isLit, selected?.rule ? `where ${selected.rule}` : '', node)
    else if (mark?.startsWith('node ')) clear()
  })
  const letGo = useEffectEvent((current?: string) => own && current !== own && focus.select(undefined))
  useEffect(() => publish(own), [own])
  useEffect(() => void letGo(mark), [mark])
}
