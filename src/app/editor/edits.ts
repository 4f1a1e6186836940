// Edits are pure functions from a notebook to the next one.
import { isRecord } from '../../core/json.ts'
import type { JsonObject } from '../../core/json.ts'
import { parseReference } from '../../core/reference.ts'
import type { Remedy } from '../../core/warnings.ts'
import type { Cell, Notebook } from '../../notebook/document.ts'
import { stepOf } from './wiring.ts'
import type { Graph } from './wiring.ts'

export function changeCell(
  { notebook }: Pick<Graph, 'notebook'>,
  id: string,
  change: (cell: Cell) => Partial<Cell>,
): Notebook {
  return {
    ...notebook,
    cells: notebook.cells.map((cell) => (cell.id === id ? { ...cell, ...change(cell) } : cell)),
  }
}

export function setValues(
  graph: Pick<Graph, 'notebook'>,
  id: string,
  field: 'params' | 'prepare' | 'view' | 'inputs',
  values: JsonObject,
): Notebook {
  return changeCell(graph, id, (cell) => ({ [field]: { ...cell[field], ...values } }))
}

/** An empty reference leaves the input unwired. */
export function setInput(
  graph: Pick<Graph, 'notebook'>,
  id: string,
  port: string,
  reference: string,
): Notebook {
  return changeCell(graph, id, ({ inputs }) => ({
    inputs: Object.fromEntries(
      Object.entries({ ...inputs, [port]: reference }).filter(([, kept]) => kept !== ''),
    ),
  }))
}

function merged(base: JsonObject | undefined, changes: JsonObject): JsonObject {
  const entries = Object.entries(changes).map(([key, value]) => {
    const before = base?.[key]
    return [
      key,
      isRecord(value) && isRecord(before) ? merged(before as JsonObject, value as JsonObject) : value,
    ] as const
  })
  return { ...base, ...Object.fromEntries(entries) }
}

export function applyRemedy(graph: Graph, id: string, { params, prepare, features }: Remedy): Notebook {
  return changeCell(graph, id, (cell) => ({
    ...(params && { params: merged(cell.params, params) }),
    ...(prepare && { prepare: merged(cell.prepare, prepare) }),
    ...(features && { features }),
  }))
}

export function moveCell({ notebook }: Graph, id: string, by: number): Notebook {
  const from = notebook.cells.findIndex((cell) => cell.id === id)
  if (from + by < 0 || from + by >= notebook.cells.length) return notebook
  return {
    ...notebook,
    cells: notebook.cells.toSpliced(from, 1).toSpliced(from + by, 0, notebook.cells[from]),
  }
}

/** Cells that read the deleted one go on with its own input of the same kind, if it has one. */
export function deleteCell({ notebook, catalogue }: Graph, id: string): Notebook {
  const deleted = notebook.cells.find((cell) => cell.id === id)!
  const bypass = (cell: Cell, port: string) => {
    const kind = stepOf(catalogue, cell.op)?.inputs.find(({ name }) => name === port)?.kind
    const own = stepOf(catalogue, deleted.op)?.inputs.find((input) => input.kind === kind)
    return own && deleted.inputs?.[own.name]
  }
  const reconnect = (cell: Cell): Cell => {
    const entries = Object.entries(cell.inputs ?? {})
    if (!entries.some(([, reference]) => parseReference(reference).cell === id)) return cell
    const inputs = entries.flatMap(([port, reference]) => {
      const kept = parseReference(reference).cell === id ? bypass(cell, port) : reference
      return kept ? [[port, kept] as const] : []
    })
    return { ...cell, inputs: Object.fromEntries(inputs) }
  }
  return { ...notebook, cells: notebook.cells.filter((cell) => cell !== deleted).map(reconnect) }
}

export function freeId({ cells }: Notebook, title: string): string {
  const stem =
    title
      .toLowerCase()
      .replaceAll(/[^a-z\d]+/g, '-')
      .replace(/-\d*$/, '') || 'cell'
  let id = stem
  for (let suffix = 2; cells.some((cell) => cell.id === id); suffix++) id = `${stem}-${suffix}`
  return id
}

export function duplicateCell({ notebook }: Graph, id: string): Notebook {
  const index = notebook.cells.findIndex((cell) => cell.id === id)
  const copy = { ...notebook.cells[index], id: freeId(notebook, id.slice(0, 90)) }
  return { ...notebook, cells: notebook.cells.toSpliced(index + 1, 0, copy) }
}
