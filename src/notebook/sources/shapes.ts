// The shapes of the Generate step. Those that scikit-learn has follow its make_blobs, make_moons, make_circles and
// make_swiss_roll, with another stream of random numbers.
import { cosOfTurns, sinOfTurns } from '../../core/portable-trig.ts'
import type { Random } from '../../core/random.ts'

export interface ShapeSettings {
  readonly rows: number
  readonly noise: number
  readonly classes: number
  readonly factor: number
}

/** Gives a row's features and then its target: an amount, or the index of a class. */
export type RowMaker = (row: number) => number[]
type Shape = (settings: ShapeSettings, random: Random) => RowMaker

/** Blobs lie in a box from −10 to 10, ten times the size of the other shapes. */
const BLOB_BOX = 10
const SPIRAL_TURNS = 0.8
const ROLL_HEIGHT = 21

function between(random: Random, low: number, high: number): number {
  return low + (high - low) * random.uniform()
}

/** Adds noise to the features. */
function blurred(shape: Shape, scale = 1): Shape {
  return (settings, random) => {
    const make = shape(settings, random)
    return (row) => {
      const values = make(row)
      for (let at = 0; at < values.length - 1; at++) values[at] += scale * settings.noise * random.normal()
      return values
    }
  }
}

/** Adds noise to the target. */
function curve(height: (x: number) => number): Shape {
  return ({ noise }, random) =>
    () => {
      const x = between(random, -1, 1)
      return [x, height(x) + noise * random.normal()]
    }
}

/** The first half of the rows, rounded down, is class 0. */
function halves(row: number, rows: number): { label: number; place: number; count: number } {
  const first = Math.floor(rows / 2)
  return row < first
    ? { label: 0, place: row, count: first }
    : { label: 1, place: row - first, count: rows - first }
}

const blobs: Shape = ({ classes }, random) => {
  const coordinate = () => between(random, -BLOB_BOX, BLOB_BOX)
  const centres = Array.from({ length: classes }, () => [coordinate(), coordinate()])
  return (row) => [...centres[row % classes], row % classes]
}

const moons: Shape =
  ({ rows }) =>
  (row) => {
    const { label, place, count } = halves(row, rows)
    const turns = place / Math.max(count - 1, 1) / 2
    const [x, y] = [cosOfTurns(turns), sinOfTurns(turns)]
    return label === 0 ? [x, y, 0] : [1 - x, 0.5 - y, 1]
  }

const circles: Shape =
  ({ rows, factor }) =>
  (row) => {
    const { label, place, count } = halves(row, rows)
    const radius = label === 0 ? 1 : factor
    return [radius * cosOfTurns(place / count), radius * sinOfTurns(place / count), label]
  }

const spirals: Shape =
  ({ rows, classes }) =>
  (row) => {
    const share = row / rows
    const radius = 0.3 + 2.2 * share
    const turns = SPIRAL_TURNS * share + (row % classes) / classes
    return [radius * cosOfTurns(turns), radius * sinOfTurns(turns), row % classes]
  }

const xor: Shape = (_, random) => () => {
  const [x, y] = [between(random, -1, 1), between(random, -1, 1)]
  return [x, y, x > 0 === y > 0 ? 0 : 1]
}

const swissRoll: Shape = (_, random) => () => {
  const turns = between(random, 0.75, 2.25)
  const angle = 2 * Math.PI * turns
  return [angle * cosOfTurns(turns), between(random, 0, ROLL_HEIGHT), angle * sinOfTurns(turns), angle]
}

export const shapes = {
  blobs: blurred(blobs, BLOB_BOX),
  moons: blurred(moons),
  circles: blurred(circles),
  spirals: blurred(spirals),
  xor: blurred(xor),
  swissRoll: blurred(swissRoll),
  line: curve((x) => x),
  parabola: curve((x) => 2 * x * x - 1),
  wave: curve(sinOfTurns),
  steps: curve((x) => Math.floor(2 * x) / 2),
} satisfies Record<string, Shape>
