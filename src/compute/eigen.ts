// The leading eigenpairs of a symmetric matrix: reduce it to tridiagonal form, diagonalise that by the implicit QL
// method while logging the rotations, then replay rotations and reflections on the wanted vectors alone.
import { CoppiceError } from '../core/errors.ts'
import { sequence } from '../core/random.ts'
import type { Block } from './block.ts'
import { allocateDoubles, doubleRow } from './double-matrix.ts'
import type { DoubleMatrix } from './double-matrix.ts'
import { NEGLIGIBLE, tridiagonalise } from './tridiagonal.ts'
import type { Tridiagonal } from './tridiagonal.ts'
import type { Workspace } from './workspace.ts'

const BUNDLE = 8
const SWEEPS_PER_PAGE = 64
const REFLECTIONS_PER_PASS = 128
const MOST_SWEEPS_PER_VALUE = 60

export interface Eigenpair {
  readonly value: number
  /** Of length 1. */
  readonly vector: Float64Array
}

/** Part of the log of rotations, laid out as `replayRotations` describes. */
interface Page {
  readonly log: Block<Float64Array>
  used: number
}

/** One QL step with Wilkinson's shift on rows `top` to `bottom`, none of whose links is zero. */
function sweep({ diagonal, links }: Tridiagonal, top: number, bottom: number, page: Page): void {
  const log = page.log.items
  let used = page.used
  const slope = (diagonal[top + 1] - diagonal[top]) / (2 * links[top])
  const root = Math.sqrt(slope * slope + 1)
  const shift = diagonal[top] - links[top] / (slope < 0 ? slope - root : slope + root)
  let pivot = diagonal[bottom] - shift
  let cosine = 1
  let sine = 1
  let moved = 0
  let row = bottom
  for (; row > top; row--) {
    const bulge = sine * links[row - 1]
    const link = cosine * links[row - 1]
    const radius = Math.sqrt(bulge * bulge + pivot * pivot)
    links[row] = radius
    // The bulge has died out, so the matrix splits here.
    if (radius < NEGLIGIBLE * NEGLIGIBLE) break
    sine = bulge / radius
    cosine = pivot / radius
    const lower = diagonal[row] - moved
    const mixed = (diagonal[row - 1] - lower) * sine + 2 * cosine * link
    moved = sine * mixed
    diagonal[row] = lower + moved
    pivot = cosine * mixed - link
    log[used++] = cosine
    log[used++] = sine
  }
  diagonal[row] -= moved
  if (row === top) links[top] = pivot
  links[bottom] = 0
  log[used++] = row
  log[used++] = bottom
  page.used = used
}

/** The last row that is linked to `top` by an unbroken chain. */
function endOfChain({ diagonal, links }: Tridiagonal, top: number): number {
  let row = top
  for (; row < links.length - 1; row++) {
    const rounding = (Number.EPSILON / 2) * (Math.abs(diagonal[row]) + Math.abs(diagonal[row + 1]))
    if (Math.abs(links[row]) <= rounding + NEGLIGIBLE) break
  }
  return row
}

/** Leaves the eigenvalues on the diagonal, and returns the log. */
async function diagonalise(space: Workspace, matrix: Tridiagonal): Promise<Page[]> {
  const size = matrix.diagonal.length
  const pages: Page[] = []
  for (let top = 0, sweeps = 0; top < size;) {
    const bottom = endOfChain(matrix, top)
    if (bottom === top) {
      top++
      continue
    }
    if (sweeps > MOST_SWEEPS_PER_VALUE * size)
      throw new CoppiceError('internal', 'The eigenvalues did not settle.')
    if (sweeps++ % SWEEPS_PER_PAGE === 0) {
      pages.push({ log: space.allocate(Float64Array, 2 * SWEEPS_PER_PAGE * (size - top)), used: 0 })
      await space.pacer.checkpoint()
    }
    sweep(matrix, top, bottom, pages[pages.length - 1])
  }
  return pages
}

function gatherRow(
  lower: Float64Array,
  rowStep: number,
  order: Int32Array,
  row: number,
  unit: number,
  into: Float64Array,
): void {
  const own = order[row]
  for (let column = 0; column <= row; column++) {
    const other = order[column]
    // The greater of the two, without a branch that cannot be predicted.
    const larger = own - ((own - other) & ((own - other) >> 31))
    into[column] = lower[larger * rowStep + (own + other - larger)] / unit
  }
}

/** A copy with the rows and columns in the given order, divided by `unit`. */
async function reordered(space: Workspace, lower: DoubleMatrix, order: Int32Array, unit: number) {
  const { rows: size, rowStep, values } = lower
  const copy = allocateDoubles(space, size, size)
  for (let row = 0; row < size; row++) {
    const items = doubleRow(copy, row)
    gatherRow(values.items, rowStep, order, row, unit, items)
    await space.pacer.checkpoint()
  }
  return copy
}

export function diagonalOf({ rows, rowStep, values }: DoubleMatrix): Float64Array {
  return Float64Array.from({ length: rows }, (_, row) => values.items[row * rowStep + row])
}

/** The `count` largest eigenpairs, largest first, of a positive semi-definite matrix. Frees its lower triangle. */
export async function leadingEigenpairs(
  space: Workspace,
  lower: DoubleMatrix,
  count: number,
): Promise<Eigenpair[]> {
  const size = lower.rows
  const given = diagonalOf(lower)
  // With the large items last, both stages keep the digits of small eigenvalues, whatever the columns' units.
  const order = sequence(size).sort((a, b) => given[a] - given[b] || a - b)
  const unit = given[order[size - 1]] || 1
  const matrix = await reordered(space, lower, order, unit)
  space.release(lower.values)
  const reduced = await tridiagonalise(space, matrix)
  const pages = await diagonalise(space, reduced)
  const { diagonal } = reduced
  const leading = sequence(size)
    .sort((a, b) => diagonal[b] - diagonal[a] || a - b)
    .subarray(0, count)

  const chunks = { count: Math.ceil(count / BUNDLE), grain: size < 64 ? BUNDLE : 1 }
  const bundles = space.allocate(Float64Array, chunks.count * size * BUNDLE)
  const place = (vector: number, row: number) =>
    (Math.floor(vector / BUNDLE) * size + row) * BUNDLE + (vector % BUNDLE)
  for (const [vector, row] of leading.entries()) bundles.items[place(vector, row)] = 1
  for (const page of pages.toReversed()) {
    await space.spread('replayRotations', chunks, { bundles, size, ...page })
    space.release(page.log)
  }
  const reflections = { bundles, size, matrix: matrix.values, stride: matrix.rowStep }
  for (let firstRow = 0; firstRow < size; firstRow += REFLECTIONS_PER_PASS) {
    const endRow = Math.min(firstRow + REFLECTIONS_PER_PASS, size)
    await space.spread('replayReflections', chunks, { ...reflections, firstRow, endRow })
  }

  const pairs: Eigenpair[] = []
  for (const [index, position] of leading.entries()) {
    const vector = new Float64Array(size)
    for (let row = 0; row < size; row++) vector[order[row]] = bundles.items[place(index, row)]
    pairs.push({ value: diagonal[position] * unit, vector })
    await space.pacer.checkpoint()
  }
  space.release(bundles, matrix.values)
  return pairs
}
