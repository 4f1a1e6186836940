import { useMemo } from 'react'
import { ConfusionMatrix, shownPart } from '../../../charts/confusion-matrix.tsx'
import type { Marking } from '../../../charts/probe.tsx'
import { useSize } from '../../../charts/sized.tsx'
import type { Confusion } from '../../../notebook/steps/scores.ts'
import { useMarks } from '../../explore/use-marks.ts'

export function Matrix({ confusion, marking }: { confusion: Confusion; marking?: Marking }) {
  const [ref, size] = useSize()
  return (
    <div ref={ref} className="matrix">
      {size && <ConfusionMatrix confusion={confusion} width={size.width} marking={marking} />}
    </div>
  )
}

/** Numbers the cells that there is room for, and says what each holds. */
function marksOf(whole: Confusion, cellOfRow: Int32Array) {
  const { actual, predicted } = shownPart(whole)
  const { length } = whole.predicted
  const markOfRow = cellOfRow.map((cell) => {
    const row = Math.floor(cell / length)
    return row < actual.length && cell % length < predicted.length
      ? row * predicted.length + (cell % length)
      : -1
  })
  return {
    markOfRow,
    words: actual.flatMap((label) => predicted.map((guess) => `where ${label} was predicted as ${guess}`)),
  }
}

/** Its cells select their rows, and show how many of them are selected. */
export function LinkedMatrix({
  cellId,
  confusion,
  cellOfRow,
}: {
  cellId: string
  confusion: Confusion
  cellOfRow: Int32Array
}) {
  const { markOfRow, words } = useMemo(() => marksOf(confusion, cellOfRow), [confusion, cellOfRow])
  return <Matrix confusion={confusion} marking={useMarks(cellId, markOfRow, words)} />
}
