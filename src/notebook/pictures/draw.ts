import { isRecord, ownValue } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { Pacer } from '../../core/pacer.ts'
import { fit } from '../../ml/fit.ts'
import type { AlgorithmName } from '../../ml/registry.ts'
import { trainingRows } from '../../ml/training-set.ts'
import type { Table } from '../../table/table.ts'
import type { Run } from '../run.ts'
import type { Trained } from '../step.ts'
import { firstPictures } from './first-pictures.ts'
import type { Picture } from './registry.ts'
import type { RowCard } from './row-card.ts'
import type { Answer, RowForm } from './row-form.ts'
import type { ModelSource, ResultSource } from './source.ts'

type Loader<Source> = () => Promise<(source: Source) => Picture | Promise<Picture>>

export interface Drawing {
  readonly picture: Picture
  /** Which frame of the replay it shows, and what that is called. */
  readonly frame: number
  readonly label: string
}

const memories = new WeakMap<Run, Map<string, { key: string; value: Promise<unknown> }>>()

function memoryOf(run: Run): ModelSource['remember'] {
  const memory = memories.get(run) ?? new Map<string, { key: string; value: Promise<unknown> }>()
  memories.set(run, memory)
  return <Value>(name: string, key: string, make: () => Promise<Value> | Value) => {
    if (memory.get(name)?.key !== key) memory.set(name, { key, value: Promise.resolve().then(make) })
    return memory.get(name)!.value as Promise<Value>
  }
}

/** The rows that a run's picture shows. */
export function picturedTable(run: Run): Promise<Table> {
  return memoryOf(run)('table', '', () => {
    if (run.plan.step.declaration.picture === 'table') return run.result!.outputs.table as Table
    if (run.plan.cell.op === 'ModelFile') return (run.result!.outputs.model as Trained).table
    const target = run.timeline.frames.at(-1)?.model.data.target
    if (target) return trainingRows(run.inputs.table(), target)
    return (run.result?.detail as { table?: Table } | undefined)?.table ?? run.inputs.table()
  })
}

function refitter(run: Run): ModelSource['refit'] {
  const { id: _, op, inputs: __, view: ___, ...options } = run.plan.cell
  return (changes) =>
    fit(op as AlgorithmName, run.inputs.table(), {
      ...options,
      backend: 'wasm',
      params: { ...options.params, ...changes },
    })
}

/** Nothing, if the run has nothing to show yet. A `frame` past the end gives the latest. */
export async function draw(
  run: Run,
  frame: number,
  view: JsonObject,
  selectedIn?: ResultSource['selectedIn'],
): Promise<Drawing | undefined> {
  const { picture: kind = '' } = run.plan.step.declaration
  const { modelPictures, resultPictures } = Object.hasOwn(firstPictures, kind)
    ? { modelPictures: firstPictures, resultPictures: {} }
    : await import('./registry.ts')
  const shared = { view, pacer: new Pacer(), remember: memoryOf(run) }
  const ofResult = ownValue(resultPictures as Record<string, Loader<ResultSource>>, kind)
  const result = run.result ?? run.interim
  if (ofResult && result) {
    return {
      picture: await (
        await ofResult()
      )({ ...shared, result, inputs: run.inputs, hasInput: run.plan.wires.length > 0, selectedIn }),
      frame: 0,
      label: '',
    }
  }
  const ofModel = ownValue(modelPictures as Record<string, Loader<ModelSource>>, kind)
  const { frames } = run.timeline
  if (!ofModel || frames.length === 0) return undefined
  const index = Math.max(Math.min(frame, frames.length - 1), 0)
  const { model, label } = frames[index]
  const history = frames.slice(0, index + 1).map((earlier) => earlier.model)
  const table = await picturedTable(run)
  const tried = isRecord(view.tried)
    ? (await import('./tried-row.ts')).rowFrom(model, table, view.tried)
    : undefined
  const source = {
    ...shared,
    model,
    history,
    latest: frames.at(-1)!.model,
    table,
    tried,
    refit: refitter(run),
  }
  return { picture: await (await ofModel())(source), frame: index, label }
}

export async function describeRow(run: Run, row: number): Promise<RowCard | undefined> {
  const table = await picturedTable(run)
  return row < table.rowCount ? (await import('./row-card.ts')).rowCard(table, row) : undefined
}

/** Nothing, unless the run has a supervised model. `row` is among the training rows. */
export async function formFor(run: Run, row?: number): Promise<RowForm | undefined> {
  const model = run.timeline.frames.at(-1)?.model
  if (!model?.data.target) return undefined
  const source = { model, table: await picturedTable(run), pacer: new Pacer(), remember: memoryOf(run) }
  return (await import('./row-form.ts')).rowForm(source, row)
}

/** What the model of one frame predicts for a row's values. */
export async function tryRow(run: Run, frame: number, values: JsonObject): Promise<Answer | undefined> {
  const { frames } = run.timeline
  const model = frames.at(Math.min(frame, frames.length - 1))?.model
  if (!model?.data.target) return undefined
  return (await import('./row-form.ts')).answerFor(model, await picturedTable(run), values)
}
