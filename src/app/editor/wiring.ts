// Questions about how a notebook's cells connect.
import { readsFile } from '../../core/file-references.ts'
import type { Param } from '../../core/params.ts'
import { parseReference } from '../../core/reference.ts'
import type { Cell, Notebook } from '../../notebook/document.ts'
import type { Port, StepDeclaration } from '../../notebook/step.ts'
import type { CellState, TableOutline } from '../../worker/cell-state.ts'
import type { Catalogue } from '../../worker/engine-api.ts'

export interface Graph {
  readonly notebook: Notebook
  readonly catalogue: Catalogue
}

export interface EditContext extends Graph {
  readonly states: ReadonlyMap<string, CellState>
}

export interface Source {
  readonly cell: Cell
  readonly step: StepDeclaration
  readonly output: string
  /** As short as it can be written. */
  readonly reference: string
}

export function stepOf({ steps }: Catalogue, op: string): StepDeclaration | undefined {
  return steps.find((step) => step.op === op)
}

/** Every output of a kind, in the notebook's order. */
export function sourcesOf({ notebook, catalogue }: Graph, kind: Port['kind']): Source[] {
  return notebook.cells.flatMap((cell) => {
    const step = stepOf(catalogue, cell.op)
    const outputs = step?.outputs.filter((port) => port.kind === kind) ?? []
    return outputs.map(({ name }) => ({
      cell,
      step: step!,
      output: name,
      reference: outputs.length > 1 ? `${cell.id}.${name}` : cell.id,
    }))
  })
}

/** The tables that a new cell may start from. A profile or a leaderboard is about the data, not more of it. */
export function dataOf(graph: Graph): Source[] {
  return sourcesOf(graph, 'table').filter(
    ({ step }) => !step.reports && step.group !== 'Look' && step.group !== 'Judge',
  )
}

export function findSource(
  graph: Graph,
  kind: Port['kind'],
  reference: string | undefined,
): Source | undefined {
  const { cell, output } = parseReference(reference ?? '')
  return sourcesOf(graph, kind).find(
    (source) => source.cell.id === cell && (output ?? source.output) === source.output,
  )
}

/** The cell whose model a cell takes. */
export function modelOf(graph: Graph, cell: Cell | undefined): Cell | undefined {
  return findSource(graph, 'model', cell?.inputs?.model)?.cell
}

/** A cell and all that depend on it. */
export function downstreamOf({ cells }: Notebook, id: string): Set<string> {
  const found = new Set([id])
  for (const reached of found) {
    for (const cell of cells) {
      if (Object.values(cell.inputs ?? {}).some((reference) => parseReference(reference).cell === reached))
        found.add(cell.id)
    }
  }
  return found
}

/** A table, and then each that leads up to it. */
export function* tablesUpTo(graph: Graph, start: Source | undefined): Generator<Source> {
  const visited = new Set<Cell>()
  let source = start
  while (source && !visited.has(source.cell)) {
    yield source
    visited.add(source.cell)
    source = findSource(graph, 'table', source.cell.inputs?.table)
  }
}

/**
 * Inputs for a step that takes two tables, the earlier first: the latest table and the latest that comes from other
 * data. Failing that, the two outputs of the latest cell, or its input and its output.
 */
export function twoTables(graph: Graph): Record<string, string> {
  const tables = dataOf(graph)
  const last = tables.findLast(({ output }) => output !== 'rest' && output !== 'test')
  if (!last) return {}
  const originOf = (source: Source) => [...tablesUpTo(graph, source)].at(-1)!.cell
  const origin = originOf(last)
  const foreign = tables.findLast((source) => source.output === 'table' && originOf(source) !== origin)
  const sibling = tables.find(({ cell, output }) => cell === last.cell && output !== last.output)
  const [first, second] =
    sibling && !foreign ? [last, sibling] : [foreign ?? [...tablesUpTo(graph, last)][1] ?? last, last]
  return { table: first.reference, other: second.reference }
}

/** The table behind a reference. Until it has been worked out, the nearest one upstream stands in for it. */
export function outlineAt(context: EditContext, reference: string | undefined): TableOutline | undefined {
  for (const { cell, output } of tablesUpTo(context, findSource(context, 'table', reference))) {
    const outline = context.states.get(cell.id)?.tables[output]
    if (outline) return outline
  }
  return undefined
}

/** Beside other columns, text may be names or codes, which no model will read. */
export function isAllText({ columns }: Pick<TableOutline, 'columns'>): boolean {
  const features = columns.filter(({ role }) => role === 'feature')
  return features.length > 0 && features.every(({ type }) => type === 'text')
}

const TERMS_OF_ANY_TEXT = 200

/** A count of features that the table is all but sure to reach, however it is encoded. */
export function featureCeiling({ columns, rowCount }: TableOutline): number {
  const others = columns.filter(({ role, type }) => role === 'feature' && type !== 'text').length
  const count = isAllText({ columns }) ? TERMS_OF_ANY_TEXT : others
  return Math.max(Math.min(count, rowCount), 1)
}

function plainTitle({ samples, steps }: Catalogue, { op, params, view }: Cell): string {
  if (typeof view?.title === 'string' && view.title) return view.title
  const name = typeof params?.name === 'string' ? params.name : undefined
  if (op === 'Sample') return samples.find((sample) => sample.name === (name ?? samples[0].name))?.title ?? op
  const address = op === 'Url' && typeof params?.url === 'string' ? params.url : ''
  const fileName = /\/([^/?#]+\.\w+)([?#]|$)/.exec(address.replace('//', ''))?.[1]
  return fileName || (readsFile(op) && name) || (steps.find((step) => step.op === op)?.title ?? op)
}

/** Cells that would share a title are numbered. */
export function titleOf({ notebook, catalogue }: Graph, id: string): string {
  const index = notebook.cells.findIndex((cell) => cell.id === id)
  if (index < 0) return id
  const titles = notebook.cells.slice(0, index + 1).map((cell) => plainTitle(catalogue, cell))
  const count = titles.filter((title) => title === titles[index]).length
  return count > 1 ? `${titles[index]} ${count}` : titles[index]
}

/** Whether a setting applies, given that its cell has a table or has none. */
export function suitsInputs({ withTable }: Param, { inputs }: Cell): boolean {
  return withTable === undefined || withTable === (inputs?.table !== undefined)
}
