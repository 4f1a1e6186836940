import { useEffect, useEffectEvent, useMemo } from 'react'
import type { TreeParts } from '../../notebook/pictures/tree-nodes.ts'
import type { Focus } from '../views/tree/use-focus.ts'
import { useSelection } from './use-selection.ts'

/**
 * Makes the rows of a tree's selected node the notebook's selection, and lets the node go when they no longer are.
 * For a selection made in any other way, gives the number of its rows that pass through each node.
 */
export function useLinkedNode(cellId: string, { nodes, nodeOfRow }: TreeParts, focus: Focus) {
  const { isSelected, mark, select, clear } = useSelection(cellId, nodeOfRow.length)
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

  return useMemo(() => {
    if (!isSelected || own) return undefined
    const ending = new Int32Array(nodes.length)
    for (let row = 0; row < nodeOfRow.length; row++) if (isSelected(row)) ending[nodeOfRow[row]]++
    const passing = new Map<string, number>()
    nodes.forEach(({ way }, index) => {
      for (let depth = 0; ending[index] > 0 && depth <= way.length; depth++)
        passing.set(way.slice(0, depth), (passing.get(way.slice(0, depth)) ?? 0) + ending[index])
    })
    return passing
  }, [isSelected, own, nodes, nodeOfRow])
}
