import { medianOf } from './trial.ts'
import type { Pruner } from './trial.ts'

const FEWEST_RIVALS = 5
const REDUCTION = 3

const median: Pruner = ({ loss, rivals }) => {
  const complete = rivals.filter(({ isComplete }) => isComplete).map((rival) => rival.loss)
  return complete.length >= FEWEST_RIVALS && loss > medianOf(complete)
}

/** Asynchronous successive halving (Li et al., 2020): at steps 1, 3, 9, … only the best third so far goes on. */
const halving: Pruner = ({ step, loss, rivals }) => {
  let rung = 1
  while (rung < step) rung *= REDUCTION
  const lastToPass = rivals.at(Math.max(Math.floor((rivals.length + 1) / REDUCTION), 1) - 1)
  return rung === step && lastToPass !== undefined && loss > lastToPass.loss
}

export const pruners = { none: () => false, median, halving } satisfies Record<string, Pruner>
