import type { TrainingStep } from './algorithm.ts'

/** Reports a piece of work, which yields its own share done, as the part of training from `start` to `end`. */
export async function* stage<Result>(
  label: string,
  [start, end]: readonly [number, number],
  work: AsyncGenerator<number, Result, void>,
): AsyncGenerator<TrainingStep<never>, Result, void> {
  for (;;) {
    const next = await work.next()
    if (next.done) return next.value
    yield { progress: start + (end - start) * next.value, label }
  }
}
