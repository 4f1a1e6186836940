// The settings that `searchPoints` shares with its notebook step.
import { param } from '../../core/params.ts'
import type { ParamValues } from '../../core/params.ts'
import { planeSchema } from '../plane/options.ts'

export const pointSearchSchema = {
  tree: param.choice({
    label: 'Tree',
    help: 'The k-d tree of the neighbour models halves each box, and the quadtree of t-SNE quarters it.',
    default: 'kd',
    options: [
      { value: 'kd', label: 'k-d tree' },
      { value: 'quad', label: 'Quadtree' },
    ],
  }),
  ...planeSchema,
  find: param.choice({
    label: 'Find',
    help: 'A number of the nearest rows, or all those within a distance.',
    default: 'nearest',
    options: [
      { value: 'nearest', label: 'The nearest' },
      { value: 'within', label: 'All within a radius' },
    ],
  }),
  count: param.integer({
    label: 'Neighbours',
    help: 'How many rows to find.',
    default: 5,
    min: 1,
    max: 1000,
    slider: [1, 50],
    onlyFor: { find: ['nearest'] },
  }),
  radius: param.real({
    label: 'Radius',
    help: "How far a row may be, in the columns' units. Automatic is a tenth of the wider column's range.",
    default: null,
    min: 0,
    max: 1e150,
    slider: [0.01, 100],
    logarithmic: true,
    keywords: [{ value: null, label: 'Automatic' }],
    onlyFor: { find: ['within'] },
  }),
  leafSize: param.integer({
    label: 'Leaf size',
    help: 'A box with more rows than this is split.',
    default: 16,
    min: 4,
    max: 1_000_000,
    slider: [4, 256],
    logarithmic: true,
    advanced: true,
  }),
}

export type PointSearchSettings = ParamValues<typeof pointSearchSchema>
