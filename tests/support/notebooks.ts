import { deflateRawSync } from 'node:zlib'
import { runNotebook } from '../../src/index.ts'
import { Evaluator } from '../../src/notebook/evaluator.ts'
import { steps } from '../../src/notebook/steps/registry.ts'
import { samplesAt } from '../../src/notebook/samples.ts'

export const samples = new URL('../../public/samples/', import.meta.url)

export const host = { sample: samplesAt(samples), file: () => Promise.resolve(undefined) }

export const notebookOf = (cells, extras = {}) => ({ version: 1, cells, ...extras })
export const sampleCell = (name) => ({ id: 'data', op: 'Sample', params: { name } })
export const inlineCell = (csv, extras = {}) => ({ id: 'data', op: 'Inline', params: { csv }, ...extras })

export { penguinCells, withCell } from './penguin-cells.ts'

export async function run(cells, extras = {}, options = {}) {
  return (await runNotebook(notebookOf(cells, extras), { samples, ...options })).cells
}

export function linkTo(json) {
  return `https://example.org/app/#nb=${deflateRawSync(json).toString('base64url')}`
}

export async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 1))
}

/** An evaluator that records frames, as the app's does. */
export function watch(cells) {
  const evaluator = new Evaluator({ host, steps, watched: true }, () => {})
  evaluator.update(notebookOf(cells))
  return evaluator
}

export async function settled(evaluator) {
  await until(() => !evaluator.isBusy)
  return evaluator
}
