import { useMemo } from 'react'
import type { Marking } from '../../charts/probe.tsx'
import { useSelection } from './use-selection.ts'

/** Links a chart whose marks stand for many rows each. `markOfRow` is −1 for a row in none, and `words` say what each holds. */
export function useMarks(cellId: string, markOfRow: Int32Array, words: readonly string[]): Marking {
  const { isSelected, mark, select, clear } = useSelection(cellId, markOfRow.length)
  const count = words.length
  const selected = useMemo(() => {
    if (!isSelected) return undefined
    const counts = new Int32Array(count)
    for (let row = 0; row < markOfRow.length; row++)
      if (isSelected(row) && markOfRow[row] >= 0) counts[markOfRow[row]]++
    return counts
  }, [isSelected, markOfRow, count])
  return {
    selected,
    onPick(index, adds) {
      if (mark === words[index]) clear()
      else select((row) => markOfRow[row] === index, words[index], words[index], adds)
    },
  }
}
