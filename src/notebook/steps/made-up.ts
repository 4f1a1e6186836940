// Sources that read no file.
import { DRAWN_CLASSES, readPoints } from '../../core/drawn-points.ts'
import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { categoryFromCodes, numberColumn } from '../../table/column.ts'
import { Table } from '../../table/table.ts'
import type { Cell } from '../document.ts'
import { defineStep, tablePort } from '../step.ts'
import type { StepResult } from '../step.ts'
import { tableResult } from './table-result.ts'

const source = { group: 'Data', inputs: [], outputs: [tablePort] } as const

const shapeOptions = [
  { value: 'blobs', label: 'Blobs', holdsClasses: true },
  { value: 'moons', label: 'Moons', holdsClasses: true },
  { value: 'circles', label: 'Circles', holdsClasses: true },
  { value: 'spirals', label: 'Spirals', holdsClasses: true },
  { value: 'xor', label: 'XOR', holdsClasses: true },
  { value: 'swissRoll', label: 'Swiss roll', holdsClasses: false },
  { value: 'line', label: 'Line', holdsClasses: false },
  { value: 'parabola', label: 'Parabola', holdsClasses: false },
  { value: 'wave', label: 'Wave', holdsClasses: false },
  { value: 'steps', label: 'Steps', holdsClasses: false },
] as const

export type ShapeOption = (typeof shapeOptions)[number]

export function madeUpResult(made: Table, { target }: Cell): StepResult {
  const table = target === undefined ? made : made.withTarget(target)
  return { ...tableResult(table), detail: { table } }
}

export const generateStep = defineStep(
  {
    ...source,
    op: 'Generate',
    title: 'Generate',
    summary:
      'Makes up points in a known shape, such as blobs, moons or spirals, to see what a method does with it.',
    picture: 'generated',
    starter: { factor: 0.5 },
    params: {
      shape: param.choice({
        label: 'Shape',
        help: 'The first five have classes to tell apart, and the rest an amount to estimate.',
        default: 'moons',
        options: shapeOptions,
        editor: 'shape',
      }),
      rows: param.integer({
        label: 'Rows',
        help: 'How many points to make.',
        default: 300,
        min: 2,
        max: 1_000_000,
        slider: [20, 10_000],
        logarithmic: true,
      }),
      noise: param.real({
        label: 'Noise',
        help: 'How far the points stray from the shape, as a standard deviation; for blobs, a tenth of it.',
        default: 0.1,
        min: 0,
        max: 100,
        slider: [0, 1],
      }),
      classes: param.integer({
        label: 'Classes',
        help: 'How many blobs or arms there are.',
        default: 3,
        min: 2,
        max: 26,
        slider: [2, 10],
        onlyFor: { shape: ['blobs', 'spirals'] },
      }),
      factor: param.real({
        label: 'Inner circle',
        help: 'Its size, as a share of the outer one.',
        default: 0.8,
        min: 0,
        max: 1,
        exclusive: 'max',
        slider: [0.05, 0.95],
        onlyFor: { shape: ['circles'] },
      }),
    },
  },
  async ({ cell, params, seed, signal }) => {
    const { generateTable } = await import('../sources/generate-table.ts')
    const { holdsClasses } = shapeOptions.find(({ value }) => value === params.shape)!
    return madeUpResult(await generateTable({ ...params, holdsClasses }, seed, new Pacer(signal)), cell)
  },
)

export const drawStep = defineStep(
  {
    ...source,
    op: 'Draw',
    title: 'Draw',
    summary: 'Lets you draw labelled points by hand, while the models that follow refit.',
    picture: 'canvas',
    params: {
      points: param.text({
        label: 'Points',
        help: 'For each point its class and its place, as in "A12.5,40 B70,33".',
        default: 'A28,62 A40,76 A44,54 A58,68 A34,40 A66,84 B96,30 B112,46 B124,24 B132,56 B84,18 B106,64',
        editor: 'points',
      }),
    },
  },
  ({ cell, params }) => {
    const points = readPoints(params.points)
    const codes = Int32Array.from(points, ({ label }) => label)
    // Unused classes before the last used one are kept, so that each class keeps its colour.
    const levels = DRAWN_CLASSES.slice(0, Math.max(0, ...codes) + 1)
    const columns = [
      numberColumn(
        'x1',
        Float64Array.from(points, ({ x }) => x),
      ),
      numberColumn(
        'x2',
        Float64Array.from(points, ({ y }) => y),
      ),
      categoryFromCodes('y', codes, levels, 'target'),
    ]
    return madeUpResult(new Table(columns), cell)
  },
)
