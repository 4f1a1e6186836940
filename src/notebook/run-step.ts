// One step of a notebook, called as a function. It runs as a notebook of its own, and so is checked like any cell.
import { checkKeys } from '../core/check-params.ts'
import { CoppiceError } from '../core/errors.ts'
import { isRecord } from '../core/json.ts'
import type { JsonObject } from '../core/json.ts'
import type { Warning } from '../core/warnings.ts'
import { quote } from '../core/words.ts'
import type { Model } from '../ml/model.ts'
import { Table } from '../table/table.ts'
import type { Cell, Notebook } from './document.ts'
import { evaluateNotebook } from './run-notebook.ts'
import type { RunNotebookOptions } from './run-notebook.ts'
import { defineStep } from './step.ts'
import type { Step, Trained } from './step.ts'

export interface StepOutcome {
  /** By output: `table`, or for `Split`, `train` and `test`. */
  readonly tables: Readonly<Record<string, Table>>
  readonly model?: Model
  readonly summary: JsonObject
  /** The result in one line. */
  readonly headline: string
  readonly warnings: readonly Warning[]
}

export interface RunStepOptions
  extends
    RunNotebookOptions,
    Pick<Cell, 'params' | 'target' | 'features' | 'weight' | 'prepare'>,
    Pick<Notebook, 'seed' | 'backend'> {
  /** By input: a table, or for a model, the outcome of the step that made it. */
  readonly inputs?: Readonly<Record<string, Table | StepOutcome>>
}

const OPTIONS =
  'inputs params target features weight prepare seed backend files samples threads signal'.split(' ')

/** Steps that refit a model need its rows and settings too. */
const trainings = new WeakMap<object, Trained>()

function giving([port, input]: readonly [string, Table | StepOutcome]): Step {
  const output = input instanceof Table ? input : trainings.get(input)
  if (!output) {
    const wanted = 'a table, or what runStep gave for a model'
    throw new CoppiceError(
      'invalid-input',
      `The input ${quote(port)} must be ${wanted}; got ${quote(input)}.`,
    )
  }
  const kind = output instanceof Table ? 'table' : 'model'
  return defineStep(
    {
      op: `given-${port}`,
      title: port,
      summary: '',
      group: 'Data',
      inputs: [],
      outputs: [{ name: kind, kind }],
      params: {},
    },
    () => ({ outputs: { [kind]: output }, summary: {}, headline: '', warnings: [] }),
  )
}

export async function runStep(op: string, options: RunStepOptions = {}): Promise<StepOutcome> {
  checkKeys('runStep', options, OPTIONS)
  const { inputs = {}, seed, backend, files, samples, threads, signal, ...settings } = options
  if (!isRecord(inputs))
    throw new CoppiceError('invalid-input', `The inputs must be an object; got ${quote(inputs)}.`)
  const givers = Object.entries(inputs).map(giving)
  const wires = Object.fromEntries(Object.keys(inputs).map((port) => [port, `given-${port}`]))
  const cells = [
    ...Object.values(wires).map((id) => ({ id, op: id })),
    { ...settings, id: 'step', op, inputs: wires },
  ]
  const { report, outputsOf } = await evaluateNotebook(
    { version: 1, seed, backend, cells },
    { files, samples, threads, signal },
    givers,
  )
  const { error, summary, headline = '', warnings } = report.cells.step
  if (error) throw new CoppiceError(error.code, error.message)
  const outputs = outputsOf('step')
  const trained = outputs.model as Trained | undefined
  const tables = Object.entries(outputs).filter(
    (entry): entry is [string, Table] => entry[1] instanceof Table,
  )
  const outcome = {
    tables: Object.fromEntries(tables),
    ...(trained && { model: trained.model }),
    summary,
    headline,
    warnings,
  }
  if (trained) trainings.set(outcome, trained)
  return outcome
}
