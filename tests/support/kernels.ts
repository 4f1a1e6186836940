import fc from 'fast-check'
import { Random } from '../../src/core/random.ts'
import { allocateMatrix, matrixRow } from '../../src/compute/matrix.ts'
import { Workspace } from '../../src/compute/workspace.ts'

/** Runs `check(space, values, random)` on seeded draws from a record of arbitraries, on two threads. */
export function forAllKernelCases(arbitraries, check, numRuns = 60) {
  const property = fc.asyncProperty(fc.record(arbitraries), fc.nat(), (values, seed) =>
    Workspace.within({ threads: 2 }, (space) => check(space, values, new Random(seed))),
  )
  return fc.assert(property, { seed: 1, numRuns })
}

/** Any size up to `max`, so three in four are no multiple of the vector width. */
export const size = (max, min = 1) => fc.integer({ min, max })

/** Rows of normal values that float32 holds exactly. */
export function randomRows(random, rows, columns, offset = 0) {
  return Array.from({ length: rows }, () =>
    Array.from({ length: columns }, () => Math.fround(offset + random.normal())),
  )
}

export function matrixOf(space, rows) {
  const matrix = allocateMatrix(space, rows.length, rows[0].length)
  rows.forEach((row, index) => matrixRow(matrix, index).set(row))
  return matrix
}

export function rowsOf(matrix) {
  return Array.from({ length: matrix.rows }, (_, row) => Array.from(matrixRow(matrix, row)))
}

export function squaredDistance(a, b) {
  return a.reduce((sum, value, column) => sum + (value - b[column]) ** 2, 0)
}

export const transpose = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]))
export const dot = (a, b) => a.reduce((sum, value, index) => sum + value * b[index], 0)
export const allPairs = (rows, others, product = dot) =>
  rows.map((row) => others.map((other) => product(row, other)))
