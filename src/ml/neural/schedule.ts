import type { Maths } from '../../table/formula/values.ts'

export interface ScheduleSettings {
  readonly learningRateInit: number
  readonly schedule: 'constant' | 'step' | 'exponential' | 'cosine'
  readonly decayFactor: number
  readonly decayEpochs: number
  readonly warmupEpochs: number
  readonly maxIter: number
}

/** The learning rate for each step, counted from 0. It climbs evenly through the warm-up, and the schedule starts after. */
export function rateSchedule(settings: ScheduleSettings, stepsPerEpoch: number, maths: Maths) {
  const { learningRateInit, schedule, decayFactor, decayEpochs, warmupEpochs, maxIter } = settings
  const warmupSteps = warmupEpochs * stepsPerEpoch
  const shareAfter: (epochs: number) => number = {
    constant: () => 1,
    step: (epochs: number) => maths.pow(decayFactor, Math.floor(epochs / decayEpochs)),
    exponential: (epochs: number) => maths.pow(decayFactor, epochs / decayEpochs),
    cosine: (epochs: number) => (1 + maths.cos((Math.PI * epochs) / (maxIter - warmupEpochs))) / 2,
  }[schedule]
  return (step: number): number =>
    learningRateInit *
    (step < warmupSteps ? (step + 1) / warmupSteps : shareAfter((step - warmupSteps) / stepsPerEpoch))
}
