// Which cells and controls a widget shows.
import { matters } from '../../core/params.ts'
import type { Param } from '../../core/params.ts'
import { listWords, quote } from '../../core/words.ts'
import type { Cell } from '../../notebook/document.ts'
import { stepOf, suitsInputs } from '../editor/wiring.ts'
import type { Graph } from '../editor/wiring.ts'

export interface Setting {
  readonly cell: Cell
  readonly field: 'params' | 'prepare'
  readonly name: string
  readonly spec: Param
  /** Whether it is shown when the author names none. */
  readonly isUsual: boolean
}

export interface WidgetChoices {
  /** Absent: all of them. */
  readonly cells?: readonly string[]
  /** Each is `name` or `cell.name`. Absent: the usual ones. */
  readonly controls?: readonly string[]
}

/** Reads a list as it is written in an attribute or an address. */
export function listFrom(text: string | null): string[] | undefined {
  return text
    ?.split(',')
    .map((item) => item.trim())
    .filter(Boolean)
}

/** What a reader may be given to change. Where the data comes from, and the notes, stay as the author left them. */
export function settingsOf({ catalogue }: Pick<Graph, 'catalogue'>, cell: Cell): Setting[] {
  const step = stepOf(catalogue, cell.op)
  if (!step || step.group === 'Write') return []
  const fields = step.model ? (['params', 'prepare'] as const) : (['params'] as const)
  return fields.flatMap((field) =>
    Object.entries(field === 'params' ? step.params : catalogue.prepare)
      .filter(
        ([name, spec]) =>
          !(spec.kind === 'text' && spec.hidden) &&
          !(step.group === 'Data' && (name === 'read' || name === 'url')),
      )
      .map(([name, spec]) => ({
        cell,
        field,
        name,
        spec,
        isUsual:
          field === 'params' &&
          !spec.advanced &&
          suitsInputs(spec, cell) &&
          !('read' in step.params) &&
          matters(name, step.params, cell.params),
      })),
  )
}

export function isCalled({ cell, name }: Setting, control: string): boolean {
  return control === name || control === `${cell.id}.${name}`
}

/** A hidden cell's setting, named as `cell.name`, is shown with the first cell. */
export function settingsShown(graph: Graph, cell: Cell, { cells, controls }: WidgetChoices): Setting[] {
  const own = settingsOf(graph, cell)
  if (!controls) return own.filter(({ isUsual }) => isUsual)
  const hidden = cells?.[0] === cell.id ? graph.notebook.cells.filter(({ id }) => !cells.includes(id)) : []
  const shownNames = graph.notebook.cells
    .filter(({ id }) => cells?.includes(id))
    .flatMap((shown) => settingsOf(graph, shown))
  const borrowed = hidden.flatMap((other) => settingsOf(graph, other))
  return [
    ...new Set(
      controls.flatMap((control) => {
        const isTaken = shownNames.some((setting) => isCalled(setting, control))
        return [...own, ...(isTaken ? [] : borrowed)].filter((setting) => isCalled(setting, control))
      }),
    ),
  ]
}

/** The author's slips, in words. */
export function faultsIn(graph: Graph, { cells = [], controls = [] }: WidgetChoices): string[] {
  const ids = graph.notebook.cells.map(({ id }) => id)
  const settings = graph.notebook.cells.flatMap((cell) => settingsOf(graph, cell))
  return [
    ...cells
      .filter((id) => !ids.includes(id))
      .map((id) => `There is no cell ${quote(id)}. The notebook has ${listWords(ids.map(quote))}.`),
    ...controls
      .filter((control) => !settings.some((setting) => isCalled(setting, control)))
      .map((control) => `No cell has a setting ${quote(control)}.`),
  ]
}
