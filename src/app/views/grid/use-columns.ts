import { sum } from 'd3-array'
import { useVirtualizer } from '@tanstack/react-virtual'
import { useEffect, useLayoutEffect } from 'react'
import type { TablePicture } from '../../../notebook/pictures/grid.ts'

/** The columns in sight, to the right of the row names. */
export function useColumns(scroller: HTMLElement | null, { widths, corner, news }: TablePicture) {
  // oxlint-disable-next-line react/incompatible-library -- the build does not use React Compiler
  const virtualizer = useVirtualizer({
    horizontal: true,
    count: widths.length,
    getScrollElement: () => scroller,
    estimateSize: (column) => widths[column],
    paddingStart: corner.width,
    scrollPaddingStart: corner.width,
    overscan: 2,
    useFlushSync: false,
  })
  // Every window brings a new copy of the widths, which seldom differs from the last.
  const fingerprint = widths.reduce((hash, width) => (hash * 31 + width) | 0, 0)
  useLayoutEffect(() => virtualizer.measure(), [virtualizer, fingerprint])

  // As many of the new columns as fit are brought into view, from the first.
  const [newsStart, newsEnd] = news ? [news[0], news[1] + 1].map((end) => sum(widths.subarray(0, end))) : []
  useEffect(() => {
    if (!scroller || newsStart === undefined) return
    scroller.scrollTo({ left: Math.min(newsStart, corner.width + newsEnd - scroller.clientWidth) })
  }, [scroller, newsStart, newsEnd, corner.width])

  return {
    columns: virtualizer
      .getVirtualItems()
      .map(({ index, start, size }) => ({ column: index, left: start, width: size })),
    width: virtualizer.getTotalSize(),
    reveal: (column: number) => virtualizer.scrollToIndex(column),
  }
}
