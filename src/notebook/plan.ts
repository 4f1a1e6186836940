// Checks each cell against its step and resolves its inputs, without running anything.
import { checkParams } from '../core/check-params.ts'
import { CoppiceError, toCoppiceError } from '../core/errors.ts'
import { ownValue } from '../core/json.ts'
import type { ParamSchema, ParamValues } from '../core/params.ts'
import { parseReference } from '../core/reference.ts'
import { listWords, quote } from '../core/words.ts'
import type { Cell, Notebook } from './document.ts'
import type { Port, Step } from './step.ts'

export interface Wire {
  readonly port: string
  readonly cell: string
  readonly output: string
}

export interface SoundCell {
  readonly cell: Cell
  readonly step: Step
  readonly params: ParamValues<ParamSchema>
  readonly wires: readonly Wire[]
}

export type PlannedCell = SoundCell | { readonly cell: Cell; readonly error: CoppiceError }

interface Known {
  readonly cells: ReadonlyMap<string, Cell>
  readonly steps: ReadonlyMap<string, Step>
}

function miswired(message: string): CoppiceError {
  return new CoppiceError('invalid-input', message)
}

function resolve(cell: Cell, port: Port, { cells, steps }: Known): Wire {
  const reference = ownValue(cell.inputs, port.name)
  if (reference === undefined) throw miswired(`Choose a ${port.kind} for the input ${quote(port.name)}.`)
  const { cell: id, output } = parseReference(reference)
  const source = cells.get(id)
  if (!source)
    throw miswired(`The input ${quote(port.name)} refers to ${quote(id)}, and there is no such cell.`)
  const outputs = steps.get(source.op)?.declaration.outputs
  // An unknown step fails in its own cell, and this one waits for it.
  if (!outputs) return { port: port.name, cell: id, output: output ?? port.kind }
  const fitting = outputs.filter(({ kind }) => kind === port.kind).map(({ name }) => name)
  const chosen = output ?? fitting[0]
  if (fitting.includes(chosen)) return { port: port.name, cell: id, output: chosen }
  const offer = listWords(
    fitting.map((name) => quote(`${id}.${name}`)),
    'or',
  )
  throw miswired(
    `The input ${quote(port.name)} needs a ${port.kind}, which ${quote(reference)} is not.${offer && ` Use ${offer}.`}`,
  )
}

function check(cell: Cell, known: Known): SoundCell {
  const step = known.steps.get(cell.op)
  if (!step)
    throw new CoppiceError(
      'unknown-algorithm',
      `This version of Coppice has no step called ${quote(cell.op)}.`,
    )
  const { inputs, params, model, group } = step.declaration
  const stranger = Object.keys(cell.inputs ?? {}).find((name) => !inputs.some((port) => port.name === name))
  if (stranger !== undefined) throw miswired(`${cell.op} has no input ${quote(stranger)}.`)
  const misplaced = (['target', 'features', 'weight', 'prepare'] as const).find(
    (field) => cell[field] !== undefined && !model && !(field === 'target' && group === 'Data'),
  )
  if (misplaced) throw new CoppiceError('invalid-parameter', `${cell.op} takes no ${quote(misplaced)}.`)
  return {
    cell,
    step,
    params: checkParams(cell.op, params, cell.params),
    wires: inputs
      .filter((port) => !port.otherwise || ownValue(cell.inputs, port.name) !== undefined)
      .map((port) => resolve(cell, port, known)),
  }
}

/** The cells in an order in which each follows its inputs. */
export function planNotebook(notebook: Notebook, steps: readonly Step[]): PlannedCell[] {
  const cells = new Map(notebook.cells.map((cell) => [cell.id, cell]))
  const known = { cells, steps: new Map(steps.map((step) => [step.declaration.op, step])) }
  const planned = new Map<string, PlannedCell>()
  const path = new Set<string>()

  function visit(cell: Cell): void {
    if (planned.has(cell.id)) return
    path.add(cell.id)
    try {
      const sound = check(cell, known)
      for (const wire of sound.wires) {
        if (path.has(wire.cell))
          throw miswired(`The input ${quote(wire.port)} depends on this cell's own result.`)
        visit(cells.get(wire.cell)!)
      }
      planned.set(cell.id, sound)
    } catch (error) {
      planned.set(cell.id, { cell, error: toCoppiceError(error) })
    }
    path.delete(cell.id)
  }

  notebook.cells.forEach(visit)
  return [...planned.values()]
}
