import { Pacer } from '../../core/pacer.ts'
import { param } from '../../core/params.ts'
import { defineStep, tablePort } from '../step.ts'
import { madeUpResult } from './made-up.ts'

const targetOptions = [
  { value: 'classes', label: 'Two classes', holdsClasses: true },
  { value: 'amount', label: 'An amount', holdsClasses: false },
] as const

export const streamStep = defineStep(
  {
    op: 'DriftingStream',
    title: 'Drifting stream',
    summary: 'Makes up rows in time order whose rule changes along the way, to try online learning on.',
    group: 'Data',
    inputs: [],
    outputs: [tablePort],
    picture: 'generated',
    params: {
      drift: param.choice({
        label: 'Drift',
        help: 'The rule changes at a stroke, or the new one slowly takes over from the old, or it never stops turning.',
        default: 'sudden',
        options: [
          { value: 'sudden', label: 'Sudden' },
          { value: 'gradual', label: 'Gradual' },
          { value: 'steady', label: 'Steady' },
        ],
      }),
      changes: param.integer({
        label: 'Changes',
        help: 'How many times the rule changes, at equal intervals. A steady drift turns as far in all.',
        default: 2,
        min: 0,
        max: 1000,
        slider: [0, 8],
      }),
      rows: param.integer({
        label: 'Rows',
        help: 'How long the stream is.',
        default: 3000,
        min: 2,
        max: 1_000_000,
        slider: [200, 100_000],
        logarithmic: true,
      }),
      noise: param.real({
        label: 'Noise',
        help: 'How far the rows stray from the rule, as a standard deviation.',
        default: 0.2,
        min: 0,
        max: 100,
        slider: [0, 1],
      }),
      predict: param.choice({
        label: 'Target',
        help: 'Which side of a line a row is on, or how far from it.',
        default: 'classes',
        options: targetOptions,
        editor: 'shape',
      }),
    },
  },
  async ({ cell, params, seed, signal }) => {
    const { driftingStream } = await import('../sources/drifting-stream.ts')
    return madeUpResult(await driftingStream(params, seed, new Pacer(signal)), cell)
  },
)
