import { afterEach, beforeEach, expect, test, vi } from 'vitest'
import { SnapshotBudget } from '../../src/ml/snapshot-budget.ts'

beforeEach(() => vi.useFakeTimers({ toFake: ['performance'] }))
afterEach(() => vi.useRealTimers())

/** Which steps are captured, when steps are instant and their captures would take these times. */
async function captured(costs) {
  const budget = new SnapshotBudget()
  const steps = []
  for (const [step, ms] of costs.entries()) {
    if (!budget.allows) continue
    await budget.spend(async () => vi.advanceTimersByTime(ms))
    steps.push(step)
  }
  return steps
}

test.each([0, 1, 3])('a small model keeps every step though capture %i is held up', async (slow) => {
  expect(await captured(Array(9).fill(0).with(slow, 80))).toHaveLength(9)
})

test('captures that are always dear are soon left out', async () => {
  expect(await captured(Array(9).fill(80))).toEqual([0, 1])
})
