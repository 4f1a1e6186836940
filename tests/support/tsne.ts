// t-SNE by the textbook, on dense float64 arrays. A map is an array of points.
import { jointProbabilities } from '../../src/compute/affinities.ts'
import { findNeighbours } from '../../src/compute/neighbours.ts'
import { matrixOf, squaredDistance } from './kernels.ts'

export const sum = (values) => values.reduce((total, value) => total + value, 0)
export const pointsOf = (axes) => Array.from(axes[0], (_, row) => axes.map((values) => values[row]))

const neighbourCount = (rows, perplexity) => Math.min(rows.length - 1, Math.floor(3 * perplexity + 1))

/** The other rows, nearest first. */
function byDistance(rows, own) {
  return rows
    .map((row, index) => ({ index, distance: squaredDistance(rows[own], row) }))
    .filter(({ index }) => index !== own)
    .toSorted((a, b) => a.distance - b.distance)
}

function conditional(distances, perplexity) {
  let [low, high] = [-60, 60]
  for (;;) {
    const middle = (low + high) / 2
    const weights = distances.map((distance) => Math.exp(Math.exp(middle) * (distances[0] - distance)))
    const total = sum(weights)
    const shares = weights.map((weight) => weight / total)
    if (high - low < 1e-9) return shares
    const entropy = -sum(shares.map((share) => (share > 0 ? share * Math.log(share) : 0)))
    if (entropy > Math.log(perplexity)) low = middle
    else high = middle
  }
}

export function plainAffinities(rows, perplexity) {
  const joint = rows.map(() => rows.map(() => 0))
  rows.forEach((_, own) => {
    const nearest = byDistance(rows, own).slice(0, neighbourCount(rows, perplexity))
    const shares = conditional(
      nearest.map(({ distance }) => distance),
      perplexity,
    )
    nearest.forEach(({ index }, rank) => {
      joint[own][index] += shares[rank] / (2 * rows.length)
      joint[index][own] += shares[rank] / (2 * rows.length)
    })
  })
  return joint
}

export async function kernelAffinities(space, rows, perplexity) {
  const request = { targets: matrixOf(space, rows), count: neighbourCount(rows, perplexity) }
  const { squaredDistances: measures, ...found } = await findNeighbours(space, request)
  return jointProbabilities(space, { ...found, measures, areSquared: true }, perplexity)
}

export function denseLinks({ rowCount, starts, others, weights }) {
  return Array.from({ length: rowCount }, (_, row) => {
    const dense = Array.from({ length: rowCount }, () => 0)
    for (let at = starts.items[row]; at < starts.items[row + 1]; at++)
      dense[others.items[at]] += weights.items[at]
    return dense
  })
}

/** 1 / (1 + d² / ν), with ν one less than the dimensions. */
const nearness = (a, b) => 1 / (1 + squaredDistance(a, b) / (a.length - 1))

function kernels(map) {
  return map.map((point, own) =>
    map.map((other, index) => (index === own ? 0 : nearness(point, other) ** (point.length / 2))),
  )
}

/** Σ strength(i, j) × (yᵢ − yⱼ) for each point. */
function forces(map, strength) {
  return map.map((point, own) =>
    point.map((_, axis) =>
      sum(map.map((other, index) => strength(own, index) * (point[axis] - other[axis]))),
    ),
  )
}

export function plainRepulsion(map) {
  const kernel = kernels(map)
  return {
    total: sum(kernel.map(sum)),
    forces: forces(map, (i, j) => kernel[i][j] * nearness(map[i], map[j])),
  }
}

export function plainGradient(joint, map, exaggeration) {
  const kernel = kernels(map)
  const total = sum(kernel.map(sum))
  const factor = (2 * map[0].length) / (map[0].length - 1)
  return forces(
    map,
    (i, j) => factor * (exaggeration * joint[i][j] - kernel[i][j] / total) * nearness(map[i], map[j]),
  )
}

export function plainDivergence(joint, map) {
  const kernel = kernels(map)
  const total = sum(kernel.map(sum))
  return sum(
    joint.map((row, i) => sum(row.map((p, j) => (p > 0 ? p * Math.log((p * total) / kernel[i][j]) : 0)))),
  )
}

/** Venna and Kaski's measure: 1 if each point's nearest on the map are its nearest in the data. */
export function trustworthiness(rows, map, count) {
  const penalties = rows.map((_, own) => {
    const ranking = byDistance(rows, own).map(({ index }) => index)
    const nearest = byDistance(map, own).slice(0, count)
    return sum(nearest.map(({ index }) => Math.max(ranking.indexOf(index) + 1 - count, 0)))
  })
  return 1 - (2 * sum(penalties)) / (rows.length * count * (2 * rows.length - 3 * count - 1))
}
