// The test functions, as formulas in x and y.
import type { Warning } from '../../../core/warnings.ts'

export type Region = readonly [left: number, right: number, bottom: number, top: number]

export interface Landscape {
  readonly label: string
  readonly formula: string
  /** Default: x and y. */
  readonly variables?: readonly [across: string, up: string]
  readonly region: Region
  readonly start: readonly [x: number, y: number]
  /** Its least value, where that is known. */
  readonly lowest?: number
  /** Slopes lead only to the nearest of its many hollows. */
  readonly isRugged?: boolean
  /** What its height means, in a sentence. */
  readonly about?: string
  readonly warnings?: readonly Warning[]
}

export const landscapes = {
  rosenbrock: {
    label: 'Curved valley (Rosenbrock)',
    formula: '(1 - x)^2 + 100 * (y - x^2)^2',
    region: [-2, 2, -1, 3],
    start: [-1.2, 1],
    lowest: 0,
  },
  bowl: {
    label: 'Narrow bowl',
    formula: '(x + y - 2.5)^2 / 4 + 4 * (x - 2 * y - 1)^2',
    region: [-3, 4, -3, 3],
    start: [-2, 2],
    lowest: 0,
  },
  beale: {
    label: 'Flat valleys (Beale)',
    formula: '(1.5 - x + x * y)^2 + (2.25 - x + x * y^2)^2 + (2.625 - x + x * y^3)^2',
    region: [-4, 4, -3, 3],
    start: [-1, -1.5],
    lowest: 0,
  },
  himmelblau: {
    label: 'Four minima (Himmelblau)',
    formula: '(x^2 + y - 11)^2 + (x + y^2 - 7)^2',
    region: [-5, 5, -5, 5],
    start: [-0.3, -0.8],
    lowest: 0,
  },
  rastrigin: {
    label: 'Egg box (Rastrigin)',
    formula: '20 + x^2 + y^2 - 10 * cos(2 * pi * x) - 10 * cos(2 * pi * y)',
    region: [-4.2, 5.12, -4.2, 5.12],
    start: [3.3, 3.7],
    lowest: 0,
    isRugged: true,
  },
  ackley: {
    label: 'Rough funnel (Ackley)',
    formula:
      '20 - 20 * exp(-0.2 * sqrt((x^2 + y^2) / 2)) + exp(1) - exp((cos(2 * pi * x) + cos(2 * pi * y)) / 2)',
    region: [-5, 4, -4, 5],
    start: [-3.3, 3.7],
    lowest: 0,
    isRugged: true,
  },
} satisfies Record<string, Landscape>

export function landscapeFor(name: keyof typeof landscapes | 'formula', formula: string): Landscape {
  if (name !== 'formula') return landscapes[name]
  return { label: formula, formula, region: [-5, 5, -5, 5], start: [3, 4] }
}
