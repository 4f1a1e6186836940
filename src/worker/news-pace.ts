// How often the page is told of a run. It asks for a live picture each time.
import { availableThreads } from '../compute/helper-thread.ts'
import type { Run } from '../notebook/run.ts'
import { Table } from '../table/table.ts'

// A refit that is over within this time is told once, as done, which spares the page a rendering.
export const NEWS_MS = 30
// On a large table every core is at work, and each live picture takes its time from the training.
const LARGE_NEWS_MS_ON_ONE_CORE = 500
const SHARE_FOR_DRAWING = 0.05
const LONGEST_NEWS_MS = 1000
const LARGE_ROWS = 5000
const LARGE_CELLS = 250_000

function isLarge({ inputs }: Run): boolean {
  const table: unknown = inputs.table()
  if (!(table instanceof Table)) return false
  return table.rowCount >= LARGE_ROWS || table.rowCount * table.columns.length >= LARGE_CELLS
}

/** How long the last picture of a run took to make. */
const drawingMs = new WeakMap<Run, number>()

export function noteDrawing(run: Run, ms: number): void {
  drawingMs.set(run, ms)
}

/** How long news of a run's progress, and so its next live picture, can wait. */
export function progressMs(run: Run): number {
  if (!isLarge(run)) return NEWS_MS
  const threads = availableThreads()
  // Without threads, the page has a core to itself.
  const forPage = threads > 1 ? LARGE_NEWS_MS_ON_ONE_CORE / threads : 0
  const forWorker = (drawingMs.get(run) ?? 0) / SHARE_FOR_DRAWING
  return Math.min(Math.max(forPage, forWorker, NEWS_MS), LONGEST_NEWS_MS)
}
