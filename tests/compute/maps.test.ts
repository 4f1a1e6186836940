import fc from 'fast-check'
import { expect, test } from 'vitest'
import { excessRanks, squaredMeasures } from '../../src/compute/all-pairs.ts'
import { CellIndex } from '../../src/compute/cell-index.ts'
import { doubleRow, uploadRows } from '../../src/compute/double-matrix.ts'
import { icaStep } from '../../src/compute/ica-step.ts'
import { krylovEigenpairs } from '../../src/compute/krylov.ts'
import { symmetricLinks } from '../../src/compute/links.ts'
import { findNeighbours, finishSearch } from '../../src/compute/neighbours.ts'
import { roundedGram } from '../../src/compute/rounded-gram.ts'
import { isConnected, spectralLayout } from '../../src/compute/spectral-layout.ts'
import { edgesOfLinks } from '../../src/compute/umap-edges.ts'
import { UmapMap } from '../../src/compute/umap-map.ts'
import { Workspace } from '../../src/compute/workspace.ts'
import { Random } from '../../src/core/random.ts'
import { expectClose } from '../support/close.ts'
import { forAllKernelCases, matrixOf, randomRows, rowsOf, size, squaredDistance } from '../support/kernels.ts'
import { denseLinks, pointsOf, sum } from '../support/tsne.ts'

const upTo = (count) => Array.from({ length: count }, (_, index) => index)
const dot = (a, b) => a.reduce((total, value, at) => total + value * b[at], 0)
const columnsOf = (rows) => rows[0].map((_, column) => Float64Array.from(rows, (row) => row[column]))
const gapsOf = (a, b) => a.map((value, at) => Math.abs(value - b[at]))
const measureOf = {
  1: (a, b) => sum(gapsOf(a, b)),
  2: squaredDistance,
  Infinity: (a, b) => Math.max(...gapsOf(a, b)),
}

/** `lists` has each row's others. Their distance is the gap between the row numbers. */
function neighboursOf(space, lists) {
  const sorted = lists.map((list, row) =>
    list.toSorted((a, b) => Math.abs(a - row) - Math.abs(b - row) || a - b),
  )
  const measures = sorted.flatMap((list, row) => list.map((other) => Math.abs(other - row)))
  const rows = space.copyIn(Int32Array, sorted.flat())
  return {
    sorted,
    queryCount: lists.length,
    count: lists[0].length,
    rows,
    measures: space.copyIn(Float32Array, measures),
  }
}

const randomLists = (random, rows, count) =>
  upTo(rows).map((row) => [...random.permutation(rows)].filter((other) => other !== row).slice(0, count))

function linksOf(space, lists, weightOf) {
  const neighbours = neighboursOf(space, lists)
  return symmetricLinks(
    space,
    neighbours,
    space.copyIn(Float32Array, neighbours.sorted.flat().map(weightOf)),
    1,
  )
}

test('probing every cell finds the true neighbours, and probing one still finds enough, truly measured', () =>
  forAllKernelCases(
    {
      rows: size(200, 2),
      columns: size(19),
      count: size(70),
      cells: size(12),
      copies: size(30, 0),
      apart: fc.constantFrom(0, 500),
    },
    async (space, values, random) => {
      const drawn = randomRows(random, values.rows, values.columns)
      const rows = [...drawn, ...upTo(values.copies).map(() => drawn[0])].map((row, at) =>
        row.map((value) => Math.fround(value + (values.cells > 5 && at % 2 ? values.apart : 0))),
      )
      const [count, cells] = [Math.min(values.count, rows.length - 1), Math.min(values.cells, rows.length)]
      const points = matrixOf(space, rows)
      const index = await CellIndex.build(space, points, cells)
      const exact = await findNeighbours(space, { targets: points, count })
      expectClose(
        (await finishSearch(index.searchNearest(count, cells))).measures.items,
        exact.squaredDistances.items,
        2e-3,
      )

      const few = await finishSearch(index.searchNearest(count, 1))
      for (const [row, point] of rows.entries()) {
        const [others, measures] = [few.rows, few.measures].map(({ items }) => [
          ...items.subarray(row * count, (row + 1) * count),
        ])
        expect(new Set([row, ...others]).size).toBe(count + 1)
        expectClose(
          measures,
          others.map((other) => squaredDistance(point, rows[other])).toSorted((a, b) => a - b),
          1e-5,
        )
      }
    },
    25,
  ))

test('links join the two directions of any lists of neighbours', () =>
  forAllKernelCases(
    { rows: size(40, 2), count: size(23), overlap: fc.constantFrom(0, 1) },
    async (space, values, random) => {
      const { rows, overlap } = values
      const neighbours = neighboursOf(space, randomLists(random, rows, values.count))
      const weights = neighbours.sorted.map((list) =>
        list.map(() => (random.below(5) === 0 ? 0 : random.uniform())),
      )
      const weightOf = (row, other) => weights[row][neighbours.sorted[row].indexOf(other)] ?? 0
      const links = await symmetricLinks(
        space,
        neighbours,
        space.copyIn(Float32Array, weights.flat()),
        overlap,
      )
      const joined = (a, b) => a + b - overlap * a * b
      expectClose(
        denseLinks(links),
        upTo(rows).map((row) =>
          upTo(rows).map((other) => joined(weightOf(row, other), weightOf(other, row))),
        ),
        1e-6,
      )
    },
  ))

test('the spectral layout of a ring is a circle, and two rings are not connected', () =>
  Workspace.within({}, async (space) => {
    const rows = 101
    const ring = upTo(rows).map((row) => [(row + 1) % rows, (row + rows - 1) % rows])
    const links = await linksOf(space, ring, () => 1)
    expect(await isConnected(space, links)).toBe(true)
    const points = pointsOf(
      await spectralLayout(space, links, columnsOf(randomRows(new Random(1), rows, 4)), 2),
    )
    const cosines = points.map((point) => dot(point, points[0]) / dot(points[0], points[0]))
    expectClose(
      cosines,
      upTo(rows).map((row) => Math.cos((2 * Math.PI * row) / rows)),
      0.01,
    )
    const twice = [...ring, ...ring.map((list) => list.map((other) => other + rows))]
    expect(await isConnected(space, await linksOf(space, twice, () => 1))).toBe(false)
  }))

test('every strong link is one edge, and no two buckets of a round share a point', () =>
  Workspace.within({}, async (space) => {
    const [rows, random] = [4321, new Random(1)]
    const lists = upTo(rows).map((row) =>
      [1, 700 + random.below(900), 2000 + random.below(100)].map((step) => (row + step) % rows),
    )
    const links = await linksOf(space, lists, () => random.uniform())
    const strong = upTo(rows).flatMap((row) =>
      upTo(links.starts.items[row + 1] - links.starts.items[row])
        .map((offset) => links.starts.items[row] + offset)
        .filter((link) => links.weights.items[link] >= 0.2)
        .map((link) => `${row} ${links.others.items[link]} ${links.weights.items[link]}`),
    )
    const { starts, heads, tails, weights, bucketsPerRound } = await edgesOfLinks(space, links, 0.2, random)
    expect(bucketsPerRound).toBe(4)
    const [found, owners] = [[], new Map()]
    for (let bucket = 0; bucket < starts.items.length - 1; bucket++) {
      if (bucket % bucketsPerRound === 0) owners.clear()
      for (let edge = starts.items[bucket]; edge < starts.items[bucket + 1]; edge++) {
        if (weights.items[edge] === 0) continue
        const ends = [heads.items[edge], tails.items[edge]]
        found.push(
          ends.some((end) => (owners.get(end) ?? bucket) !== bucket)
            ? 'shared'
            : `${ends.join(' ')} ${weights.items[edge]}`,
        )
        for (const end of ends) owners.set(end, bucket)
      }
    }
    expect(found.toSorted((a, b) => (a < b ? -1 : 1))).toEqual(strong.toSorted((a, b) => (a < b ? -1 : 1)))
  }))

function scatteredBelow(key, bound) {
  const mixed = Math.imul(key ^ (key >>> 16), 0x9e3779b1)
  return Math.floor(((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 0) * bound) / 2 ** 32)
}

test("a UMAP epoch is the paper's, one edge after another", () =>
  forAllKernelCases(
    {
      rows: size(300, 2),
      axes: fc.constantFrom(2, 3),
      epoch: size(50, 0),
      pushes: size(3, 0),
      isTraining: fc.boolean(),
    },
    async (space, { rows, axes, epoch, pushes, isTraining }, random) => {
      const [a, b, repulsion, rate, salt] = [1.6, 0.9, 1.5, 0.002, random.uint32()]
      const edges = await edgesOfLinks(
        space,
        await linksOf(space, randomLists(random, rows, 3), () => random.uniform()),
        0.01,
        random,
      )
      const start = randomRows(random, rows, axes)
      const fixed = isTraining ? start : randomRows(random, rows, axes)
      const map = new UmapMap(space, edges, columnsOf(start), isTraining ? undefined : columnsOf(fixed))
      await map.sweep(epoch, salt, rate, { a, b, pushes, repulsion })

      const moving = structuredClone(start)
      const moveOf = (point, other, strengthAt) =>
        point.map(
          (value, axis) =>
            rate *
            Math.max(Math.min(strengthAt(squaredDistance(point, other)) * (value - other[axis]), 4), -4),
        )
      const shift = (row, move, sign = 1) =>
        (moving[row] = moving[row].map((value, axis) => value + sign * move[axis]))
      for (const [edge, weight] of edges.weights.items.entries()) {
        if (Math.floor(Math.fround(weight * (epoch + 1))) === Math.floor(Math.fround(weight * epoch)))
          continue
        const [head, tail, key] = [edges.heads, edges.tails, edges.keys].map(({ items }) => items[edge])
        const pull = moveOf(
          moving[head],
          (isTraining ? moving : fixed)[tail],
          (gap) => (-2 * a * b * gap ** (b - 1)) / (1 + a * gap ** b),
        )
        shift(head, pull)
        if (isTraining) shift(tail, pull, -1)
        for (const push of upTo(pushes)) {
          const others = upTo(rows).filter((row) => !isTraining || row !== head)
          const other = fixed[others[scatteredBelow((key + salt + push * 0x632be5ab) | 0, others.length)]]
          shift(
            head,
            moveOf(moving[head], other, (gap) => (2 * repulsion * b) / (0.001 + gap) / (1 + a * gap ** b)),
          )
        }
      }
      expectClose(pointsOf(map.layout()), moving, 1e-5)
    },
    24,
  ))

test('the rounded Gram matrix is close, whatever the units of the columns', () =>
  forAllKernelCases(
    { rows: size(1300), columns: size(70) },
    async (space, values, random) => {
      const rows = randomRows(random, values.rows, values.columns).map((row) =>
        row.map((value, column) => value * 2 ** -(column % 30)),
      )
      const gram = await roundedGram(space, matrixOf(space, rows))
      const columns = columnsOf(rows)
      const lengths = columns.map((column) => Math.sqrt(dot(column, column)))
      const cosines = (productOf) =>
        columns.map((_, row) =>
          upTo(row + 1).map((other) => productOf(row, other) / lengths[row] / lengths[other]),
        )
      expectClose(
        cosines((row, other) => doubleRow(gram, row)[other]),
        cosines((row, other) => dot(columns[row], columns[other])),
        1e-4,
      )
    },
    20,
  ))

test('Lanczos finds the largest eigenvalues, though some repeat, vanish or are far below zero', () =>
  forAllKernelCases(
    { length: size(90), count: size(9), rank: size(90) },
    async (space, { length, rank, ...values }, random) => {
      const count = Math.min(values.count, length)
      const diagonal = upTo(length).map((at) =>
        at < rank ? [9 / (1 + (at >> 2)), 9 / (1 + (at >> 2)), 1, -3][at % 4] : 0,
      )
      const times = async (vectors) =>
        vectors.map((vector) => vector.map((value, at) => value * diagonal[at]))
      const pairs = await krylovEigenpairs(space, {
        size: length,
        count,
        times,
        tolerance: 1e-9,
        mostSteps: 20,
        random,
      })
      const vectors = pairs.map(({ vector }) => vector)
      expectClose(
        pairs.map(({ value }) => value),
        diagonal.toSorted((a, b) => b - a).slice(0, count),
        1e-9,
      )
      expectClose(
        await times(vectors),
        pairs.map(({ value, vector }) => vector.map((item) => value * item)),
        1e-7,
      )
      expectClose(
        vectors.map((a) => vectors.map((b) => dot(a, b))),
        vectors.map((a) => vectors.map((b) => Number(a === b))),
        1e-10,
      )
    },
    30,
  ))

const contrasts = {
  logcosh: (y) => [Math.tanh(y), 1 - Math.tanh(y) ** 2],
  exp: (y) => [y, 1 - y * y].map((factor) => factor * Math.exp((-y * y) / 2)),
  cube: (y) => [y ** 3, 3 * y * y],
}

test("FastICA's step matches its formula", () =>
  forAllKernelCases(
    {
      rows: fc.oneof(size(50), size(3500)),
      columns: size(7),
      count: size(7),
      name: fc.constantFrom(...Object.keys(contrasts)),
    },
    async (space, values, random) => {
      const rows = randomRows(random, values.rows, values.columns)
      const weights = randomRows(random, values.count, values.columns).map((row) => Float64Array.from(row))
      const expected = weights.map((vector) => {
        const slopes = rows.map((row) => contrasts[values.name](dot(row, vector)))
        return vector.map(
          (weight, at) =>
            sum(slopes.map(([g, curvature], row) => g * rows[row][at] - curvature * weight)) / rows.length,
        )
      })
      expectClose(
        await icaStep(space, uploadRows(space, columnsOf(rows)), weights, values.name),
        expected,
        1e-9,
      )
    },
    20,
  ))

test('measures and ranks over all pairs match plain loops, with ties', () =>
  forAllKernelCases(
    { rows: size(150, 2), columns: size(9), count: size(7), power: fc.constantFrom(1, 2, Infinity) },
    async (space, values, random) => {
      const { power } = values
      const rows = randomRows(random, values.rows, values.columns).map((row) =>
        row.map((value) => Math.round(3 * value)),
      )
      const points = matrixOf(space, rows)
      const measures = rows.map((a) => rows.map((b) => measureOf[power](a, b)))
      expectClose(
        rowsOf(await squaredMeasures(space, points, power)),
        measures.map((row) => row.map((measure) => measure ** 2)),
        1e-6,
      )
      const chosen = neighboursOf(space, randomLists(random, rows.length, values.count))
      const rankOf = (row, other) =>
        1 + measures[row].filter((measure, at) => at !== row && measure < measures[row][other]).length
      const excesses = chosen.sorted.flatMap((list, row) =>
        list.map((other) => Math.max(rankOf(row, other) - chosen.count, 0)),
      )
      expect(await excessRanks(space, points, power, chosen)).toBe(sum(excesses))
    },
    20,
  ))
