import { allocateMatrix, matrixRow } from '../../dist/lib/compute/matrix.js'
import { Workspace } from '../../dist/lib/compute/workspace.js'

function refuseFallback({ message }) {
  throw new Error(message)
}

/** Runs `work` in a workspace that may not fall back, so that WASM cannot answer for a faulty shader. */
export function onBackend(backend, work) {
  return Workspace.within({ backend, warn: refuseFallback }, async (space) => {
    const result = await work(space)
    if (space.backend.ran !== backend) throw new Error(`It ran on ${space.backend.ran}.`)
    return result
  })
}

export function matrixOf(space, rows) {
  const matrix = allocateMatrix(space, rows.length, rows[0].length)
  rows.forEach((row, index) => matrixRow(matrix, index).set(row))
  return matrix
}
